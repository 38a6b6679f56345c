import { vec3 } from 'gl-matrix';
import { Problem } from '../problem.ts';
import { fromRows, perAxis, transformPoint, type Affine, type Vec3 } from './affine.ts';

/** A closed polygon in a plane of the world. */
export interface Outline {
  /** Rigid, from the world to the plane's u and v and the depth across it. */
  toPlane: Affine;
  /** Where it winds around a place, so a loop that overlaps its own start leaves no hole. */
  holds: (u: number, v: number) => boolean;
}

/** Typed coordinates are rounded, so they lie in a plane only this well. */
const FLAT_MM = 0.05;
const BANDS = 256;

function planeOf(points: readonly Vec3[]): Affine {
  const arms = points.map((point) => perAxis((a) => point[a] - points[0][a]));
  const longest = (all: Vec3[]): Vec3 =>
    all.reduce((a, b) => (vec3.length(b) > vec3.length(a) ? b : a));
  const unit = (v: Vec3): Vec3 => perAxis((a) => v[a] / Math.hypot(...v));
  const cross = (a: Vec3, b: Vec3): Vec3 => vec3.cross([0, 0, 0], a, b) as Vec3;
  const u = unit(longest(arms));
  const normal = longest(arms.map((arm) => cross(u, arm)));
  if (!(Math.hypot(...normal) > 1e-6)) {
    throw new Problem('The outline encloses nothing.', 'Give three points that are not in line.');
  }
  // Which of two voxels a plane on their face takes must not depend on the way round.
  const sign = Math.sign(normal.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const w = unit(perAxis((a) => sign * normal[a]));
  if (arms.some((arm) => Math.abs(vec3.dot(arm, w)) > FLAT_MM)) {
    throw new Problem('The points of the outline do not lie in one plane.', 'Check their values.');
  }
  return fromRows([u, cross(w, u), w].map((row) => [...row, 0]));
}

export function outlineOf(points: readonly Vec3[]): Outline {
  const toPlane = planeOf(points);
  const flat = points.map((point) => transformPoint(toPlane, point));
  const low = flat.reduce((least, [, v]) => Math.min(least, v), Infinity);
  const high = flat.reduce((most, [, v]) => Math.max(most, v), -Infinity);
  const bandOf = (v: number): number => Math.floor(((v - low) / (high - low)) * BANDS);
  const bands = Array.from({ length: BANDS + 1 }, (): [Vec3, Vec3][] => []);
  flat.forEach((a, n) => {
    const b = flat[(n + 1) % flat.length];
    const [from, to] = [bandOf(Math.min(a[1], b[1])), bandOf(Math.max(a[1], b[1]))];
    for (let band = from; band <= to; band++) bands[band].push([a, b]);
  });
  return {
    toPlane,
    holds(u, v) {
      if (v < low || v > high) return false;
      let turns = 0;
      for (const [a, b] of bands[bandOf(v)]) {
        if (a[1] <= v === b[1] <= v) continue;
        if (u < a[0] + ((v - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) turns += a[1] < b[1] ? 1 : -1;
      }
      return turns !== 0;
    },
  };
}
