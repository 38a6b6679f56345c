import { perAxis, type Vec3 } from '../geometry/affine.ts';
import { fieldOf, forEachIn } from './lattice.ts';
import type { Tissues } from './tissues.ts';

/** The plane between the hemispheres. Its unit normal points to the animal's right. */
export interface Midplane {
  normal: Vec3;
  offsetMm: number;
}

export const planeAt = (xMm: number): Midplane => ({ normal: [1, 0, 0], offsetMm: xMm });

export function rightOf({ normal, offsetMm }: Midplane, x: number, y: number, z: number): number {
  return normal[0] * x + normal[1] * y + normal[2] * z - offsetMm;
}

const SAMPLES = 12_000;
const FIRST_TILTS = [-0.6, -0.45, -0.3, -0.15, 0, 0.15, 0.3, 0.45, 0.6];
/** Changes of the two tilts and of the shift that move a brain's far end about equally. */
const MOVES = [0.025, 0.025, 1];
/** The plane x = 0 is kept while its mismatch is within this factor and this sum of the least. */
const [KEPT_FACTOR, KEPT_SUM] = [1.1, 0.02];
/** A hemisphere is narrower than this share of its length, and a whole brain wider. */
const HEMISPHERE_WIDTH = 0.55;

/** Voxel centres spread over the tissue. */
export function samplesOf({ grid, classes }: Tissues): Vec3[] {
  let [count, due] = [0, 0];
  for (let at = 0; at < classes.length; at++) if (classes[at]) count++;
  const samples: Vec3[] = [];
  forEachIn(grid, classes, (_, x, y, z) => {
    if ((due += SAMPLES / count) < 1) return;
    due--;
    samples.push([x, y, z]);
  });
  return samples;
}

function isOneHemisphere(samples: Vec3[]): boolean {
  const [xs, ys] = [0, 1].map((a) => samples.map((p) => p[a]).sort((p, q) => p - q));
  const [width, length] = [xs, ys].map((all) => all[all.length - 1] - all[0]);
  const nearestMm = Math.min(Math.abs(xs[0]), Math.abs(xs[xs.length - 1]));
  return nearestMm < 2 && width < HEMISPHERE_WIDTH * length;
}

/** The plane x = 0 if that parts the hemispheres, or else the one about which they mirror best. */
export function findMidplane(tissues: Tissues, samples: Vec3[]): Midplane {
  if (isOneHemisphere(samples)) return planeAt(0);
  const classAt = fieldOf(tissues.grid, tissues.classes);
  const own = samples.map((p) => classAt(...p));
  const centre = perAxis((a) => samples.reduce((sum, p) => sum + p[a], 0) / samples.length);
  const planeOf = ([yaw, roll, shiftMm]: number[]): Midplane => {
    const normal = perAxis((a) => [1, yaw, roll][a] / Math.hypot(1, yaw, roll));
    return { normal, offsetMm: rightOf({ normal, offsetMm: -shiftMm }, ...centre) };
  };
  const mismatch = (plane: Midplane): number => {
    const [a, b, c] = plane.normal;
    const sum = samples.reduce((total, [x, y, z], n) => {
      const way = 2 * rightOf(plane, x, y, z);
      return total + Math.abs(classAt(x - way * a, y - way * b, z - way * c) - own[n]);
    }, 0);
    return sum / samples.length;
  };
  let [best, least] = [[0, 0, 0], Infinity];
  const improves = (pose: number[]): boolean => {
    const cost = mismatch(planeOf(pose));
    if (cost >= least) return false;
    [best, least] = [pose, cost];
    return true;
  };
  for (const yaw of FIRST_TILTS) for (const roll of FIRST_TILTS) improves([yaw, roll, 0]);
  for (let size = 2; size > 0.03;) {
    const moved = MOVES.some((move, n) =>
      [-size, size].some((by) => improves(best.map((v, c) => (c === n ? v + by * move : v)))),
    );
    if (!moved) size /= 2;
  }
  return mismatch(planeAt(0)) <= KEPT_FACTOR * least + KEPT_SUM ? planeAt(0) : planeOf(best);
}
