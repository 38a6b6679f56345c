import { perAxis, type Vec3 } from '../geometry/affine.ts';
import type { Box } from '../geometry/grid.ts';
import type { Mesh } from './surface.ts';

/** The outward normal of the triangle that starts at `at`, as long as twice its area. */
export function faceNormal({ points: p, triangles }: Mesh, at: number): Vec3 {
  const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
  const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
  const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

export function areaMm2(mesh: Mesh): number {
  let area = 0;
  for (let at = 0; at < mesh.triangles.length; at += 3) area += Math.hypot(...faceNormal(mesh, at));
  return area / 2;
}

/** No edge is a rim. Four faces may share one, as where two voxels of a label touch along an edge. */
export function isClosed({ points, triangles }: Mesh): boolean {
  const edges = new Float64Array(triangles.length)
    .map((_, n) => {
      const [a, b] = [triangles[n], triangles[n % 3 === 2 ? n - 2 : n + 1]];
      return a === b ? -1 : Math.min(a, b) * points.length + Math.max(a, b);
    })
    .filter((edge) => edge >= 0)
    .sort();
  return edges.length > 0 && edges.every((edge, n) => edge === edges[n ^ 1]);
}

/** What a closed mesh holds, and its centre. The volume is below 0 if the faces look inwards. */
export function solidMeasures(mesh: Mesh): { volumeMm3: number; centreMm: Vec3 } {
  const { points: p, triangles: t } = mesh;
  const moment: Vec3 = [0, 0, 0];
  let volumeMm3 = 0;
  for (let at = 0; at < t.length; at += 3) {
    const [x, y, z] = faceNormal(mesh, at);
    const cone = (x * p[3 * t[at]] + y * p[3 * t[at] + 1] + z * p[3 * t[at] + 2]) / 6;
    volumeMm3 += cone;
    for (let c = 0; c < 3; c++)
      moment[c] += (cone * (p[3 * t[at] + c] + p[3 * t[at + 1] + c] + p[3 * t[at + 2] + c])) / 4;
  }
  return { volumeMm3, centreMm: perAxis((c) => moment[c] / volumeMm3) };
}

export function boxOfMesh({ points }: Mesh): Box {
  const [min, max] = [perAxis(() => Infinity), perAxis(() => -Infinity)];
  for (let n = 0; n < points.length; n++) {
    min[n % 3] = Math.min(min[n % 3], points[n]);
    max[n % 3] = Math.max(max[n % 3], points[n]);
  }
  return { min, max };
}
