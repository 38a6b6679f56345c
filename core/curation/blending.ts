import { transformPoint, compose, type Affine } from '../geometry/affine.ts';
import { squaredDistances } from '../geometry/distance.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { censusOf, centroidMm } from '../labels/census.ts';
import { idsOn, type Sheet } from '../labels/sheet.ts';

/** A drawn slice. */
export interface Key {
  sheet: Sheet;
  /** The millimetres to its outline, below 0 inside. */
  signedMm: Float32Array;
  /** The part of it that is being filled from, such as one hemisphere's. */
  part: Uint32Array;
}

export function keyAt(sheet: Sheet, grid: Grid, whole: Uint8Array, part: Uint8Array): Key {
  const inside = new Uint8Array(idsOn(sheet, { grid, ids: whole }));
  const [toInside, toOutside] = [1, 0].map((value) =>
    squaredDistances(sheet, inside, value as 0 | 1),
  );
  // The outline runs half a pixel from the centres on either side of it.
  const halfMm = Math.min(...voxelSizeMm(sheet).slice(0, 2)) / 2;
  const signedMm = toInside.map((square, at) =>
    inside[at] ? halfMm - Math.sqrt(toOutside[at]) : Math.sqrt(square) - halfMm,
  );
  return { sheet, signedMm, part: idsOn(sheet, { grid, ids: part }) };
}

/** Moving one outline onto the other must gain this much Dice overlap to count as their motion. */
const LEAST_GAIN = 0.15;

/** How far the shape moves from one key to the next, in u and v. A thin one may clear itself. */
function driftOf(a: Key, b: Key, toPlane: Affine): [number, number] {
  const [from, to] = [a, b].map(({ sheet, part }) => censusOf(sheet, part).get(1));
  if (!from || !to) return [0, 0];
  const [start, end] = [from, to].map((count) =>
    transformPoint(toPlane, centroidMm(a.sheet, count)),
  );
  const [[nu], m] = [a.sheet.dims, compose(toPlane, a.sheet.affine)];
  const dice = (du: number, dv: number): number => {
    let shared = 0;
    for (let at = 0; at < a.part.length; at++) {
      if (!a.part[at]) continue;
      const [u, v] = [m[12] + m[0] * (at % nu), m[13] + m[5] * Math.floor(at / nu)];
      shared += b.part[b.sheet.pixelAt(u + du, v + dv)] ?? 0;
    }
    return (2 * shared) / (from.voxels + to.voxels);
  };
  const drift: [number, number] = [end[0] - start[0], end[1] - start[1]];
  return dice(...drift) > dice(0, 0) + LEAST_GAIN ? drift : [0, 0];
}

/**
 * Whether a place lies inside the shape a share `t` of the way between two keys, by blending their
 * distance maps (Raya and Udupa, 1990).
 */
export function blendOf(
  a: Key,
  b: Key,
  toPlane: Affine,
): (u: number, v: number, t: number) => boolean {
  const [du, dv] = driftOf(a, b, toPlane);
  return (u, v, t) => {
    const first = a.signedMm[a.sheet.pixelAt(u - t * du, v - t * dv)];
    const second = b.signedMm[b.sheet.pixelAt(u + (1 - t) * du, v + (1 - t) * dv)];
    // A tie is inside, and rounding must not decide it.
    return (1 - t) * first + t * second < 1e-5;
  };
}
