import type { Vec3 } from '../geometry/affine.ts';
import { dot } from '../geometry/vectors.ts';
import type { Mesh } from './surface.ts';

/** Where a plane cuts a mesh: x, y and z of the two ends of each piece. The normal may have any length. */
export function sectionAt({ points, triangles }: Mesh, originMm: Vec3, normal: Vec3): Float32Array {
  const [[nx, ny, nz], level] = [normal, dot(originMm, normal)];
  const heightAt = (at: number): number =>
    nx * points[at] + ny * points[at + 1] + nz * points[at + 2] - level;
  const below = new Uint8Array(points.length / 3);
  for (let v = 0; v < below.length; v++) below[v] = +(heightAt(3 * v) < 0);
  const ends: number[] = [];
  const cut = (from: number, to: number): void => {
    const share = heightAt(from) / (heightAt(from) - heightAt(to));
    for (let c = 0; c < 3; c++)
      ends.push(points[from + c] + share * (points[to + c] - points[from + c]));
  };
  for (let n = 0; n < triangles.length; n += 3) {
    const a = triangles[n],
      b = triangles[n + 1],
      c = triangles[n + 2];
    if (below[a] !== below[b]) cut(3 * a, 3 * b);
    if (below[b] !== below[c]) cut(3 * b, 3 * c);
    if (below[c] !== below[a]) cut(3 * c, 3 * a);
  }
  return Float32Array.from(ends);
}
