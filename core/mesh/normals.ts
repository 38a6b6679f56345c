import type { Mesh } from './surface.ts';

/** Each vertex's normal, as long as twice the area of its triangles. */
function areaNormals({ points: p, triangles }: Mesh): Float32Array {
  const normals = new Float32Array(p.length);
  for (let n = 0; n < triangles.length; n += 3) {
    const a = 3 * triangles[n];
    const b = 3 * triangles[n + 1];
    const c = 3 * triangles[n + 2];
    const ux = p[b] - p[a],
      uy = p[b + 1] - p[a + 1],
      uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a],
      vy = p[c + 1] - p[a + 1],
      vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy,
      y = uz * vx - ux * vz,
      z = ux * vy - uy * vx;
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * triangles[n + corner];
      normals[at] += x;
      normals[at + 1] += y;
      normals[at + 2] += z;
    }
  }
  return normals;
}

export const lengthAt = (v: Float32Array, n: number): number =>
  Math.sqrt(v[n] ** 2 + v[n + 1] ** 2 + v[n + 2] ** 2) || 1;

export function vertexNormals(mesh: Mesh): Float32Array {
  const normals = areaNormals(mesh);
  for (let n = 0; n < normals.length; n += 3) {
    const length = lengthAt(normals, n);
    for (let c = n; c < n + 3; c++) normals[c] /= length;
  }
  return normals;
}
