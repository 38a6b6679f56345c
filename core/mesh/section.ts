import type { Axis } from '../geometry/affine.ts';
import type { Mesh } from './surface.ts';

/** Where a plane across an axis cuts a mesh: x, y and z of the two ends of each piece. */
export function sectionOf({ points, triangles }: Mesh, axis: Axis, atMm: number): Float32Array {
  const ends: number[] = [];
  const cut = (from: number, to: number): void => {
    const share = (atMm - points[from + axis]) / (points[to + axis] - points[from + axis]);
    for (let c = 0; c < 3; c++)
      ends.push(points[from + c] + share * (points[to + c] - points[from + c]));
  };
  for (let n = 0; n < triangles.length; n += 3) {
    const a = 3 * triangles[n],
      b = 3 * triangles[n + 1],
      c = 3 * triangles[n + 2];
    const aBelow = points[a + axis] < atMm,
      bBelow = points[b + axis] < atMm,
      cBelow = points[c + axis] < atMm;
    if (aBelow !== bBelow) cut(a, b);
    if (bBelow !== cBelow) cut(b, c);
    if (cBelow !== aBelow) cut(c, a);
  }
  return Float32Array.from(ends);
}
