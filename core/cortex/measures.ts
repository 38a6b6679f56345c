import { faceNormal } from '../mesh/measures.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { gapsMm } from '../mesh/vertices.ts';

/** Half the divergence of the normals over a vertex's triangles. It is positive in sulci, and -1/r on a ball. */
export function meanCurvaturePerMm(mesh: Mesh): Float32Array {
  const [{ points: p, triangles }, normals] = [mesh, vertexNormals(mesh)];
  const [sums, weights] = [new Float32Array(p.length / 3), new Float32Array(p.length / 3)];
  for (let at = 0; at < triangles.length; at += 3) {
    const [x, y, z] = faceNormal(mesh, at);
    const doubleArea = Math.sqrt(x * x + y * y + z * z);
    if (doubleArea === 0) continue;
    let spread = 0;
    for (let corner = 0; corner < 3; corner++) {
      const a = 3 * triangles[at + corner];
      const b = 3 * triangles[at + ((corner + 1) % 3)];
      const c = 3 * triangles[at + ((corner + 2) % 3)];
      const [ex, ey, ez] = [p[c] - p[b], p[c + 1] - p[b + 1], p[c + 2] - p[b + 2]];
      spread += normals[a] * (y * ez - z * ey);
      spread += normals[a + 1] * (z * ex - x * ez);
      spread += normals[a + 2] * (x * ey - y * ex);
    }
    for (let corner = at; corner < at + 3; corner++) {
      sums[triangles[corner]] -= spread / doubleArea / 2;
      weights[triangles[corner]] += doubleArea;
    }
  }
  return sums.map((sum, v) => sum / (weights[v] || 1));
}

/** The mean of the shortest ways from white to pial and back (Fischl and Dale 2000), to the nearest vertex. */
export function thicknessMm(white: Mesh, pial: Mesh): Float32Array {
  const [outward, inward] = [gapsMm(white.points, pial.points), gapsMm(pial.points, white.points)];
  return outward.map((mm, v) => (mm + inward[v]) / 2);
}
