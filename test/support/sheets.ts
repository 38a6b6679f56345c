import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Mesh } from '../../core/mesh/surface.ts';

/** A divided octahedron, with each unit direction taken to a place. */
export function globeMesh(divisions: number, place: (direction: Vec3) => Vec3): Mesh {
  const [ids, points, triangles] = [new Map<string, number>(), [] as number[], [] as number[]];
  for (let octant = 0; octant < 8; octant++) {
    const signs = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const vertex = (i: number, j: number) => {
      const at = [i, j, divisions - i - j].map((n, axis) => n * signs[axis]);
      if (!ids.has(`${at}`)) {
        ids.set(`${at}`, ids.size);
        const bent = at.map((n) => Math.sin((Math.PI / 2) * (n / divisions)));
        points.push(...place(bent.map((n) => n / Math.hypot(...bent)) as Vec3));
      }
      return ids.get(`${at}`)!;
    };
    const add = (...corners: number[]) =>
      triangles.push(...(signs[0] * signs[1] * signs[2] > 0 ? corners : corners.toReversed()));
    for (let i = 0; i < divisions; i++) {
      for (let j = 0; i + j < divisions; j++) {
        add(vertex(i, j), vertex(i + 1, j), vertex(i, j + 1));
        if (i + j + 1 < divisions) add(vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1));
      }
    }
  }
  return { points: Float32Array.from(points), triangles: Uint32Array.from(triangles) };
}

export const ballMesh = (radiusOf: (direction: Vec3) => number, divisions = 20) =>
  globeMesh(divisions, (d) => d.map((c) => c * radiusOf(d)) as Vec3);

export const verticesOf = ({ points: p }: Mesh) =>
  Array.from({ length: p.length / 3 }, (_, v): Vec3 => [p[3 * v], p[3 * v + 1], p[3 * v + 2]]);

export const meanOf = (values: ArrayLike<number>) =>
  Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;

export function correlation(a: ArrayLike<number>, b: ArrayLike<number>) {
  const [u, v] = [a, b].map((all) => ((m) => Array.from(all, (each) => each - m))(meanOf(all)));
  const product = (p: number[], q: number[]) => meanOf(p.map((value, n) => value * q[n]));
  return product(u, v) / Math.sqrt(product(u, u) * product(v, v));
}
