import type { Vec3 } from '../geometry/affine.ts';
import { PointTree } from '../geometry/nearest.ts';

export const pointAt = (p: ArrayLike<number>, n: number): Vec3 => [
  p[3 * n],
  p[3 * n + 1],
  p[3 * n + 2],
];

/** Which of the places is nearest, and how far it is. */
export function nearest(places: Float32Array, [x, y, z]: Vec3): [at: number, mm: number] {
  let [found, least] = [0, Infinity];
  for (let n = 0; n < places.length; n += 3) {
    const square = (places[n] - x) ** 2 + (places[n + 1] - y) ** 2 + (places[n + 2] - z) ** 2;
    if (square < least) [found, least] = [n / 3, square];
  }
  return [found, Math.sqrt(least)];
}

/** How far each of the points is from the nearest of the others. */
export function gapsMm(p: Float32Array, others: Float32Array): Float32Array {
  const tree = new PointTree(Float64Array.from(others));
  return new Float32Array(p.length / 3).map((_, v) =>
    tree.distanceTo(p[3 * v], p[3 * v + 1], p[3 * v + 2]),
  );
}
