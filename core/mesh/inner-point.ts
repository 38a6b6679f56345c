import { distance, perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelOfOffset } from '../geometry/grid.ts';
import type { Mask } from './mask.ts';

/**
 * The centre of the voxel that lies deepest in a structure, on the side of x = 0 where `sideMm`
 * lies if the structure is there. A centroid would fall between the sides, or outside a sheet.
 */
export function innerPointMm({ grid, inside }: Mask, sideMm: number): Vec3 {
  const [nx, ny] = grid.dims;
  const depth = Uint16Array.from(inside);
  for (let at = 0; at < depth.length; at++) {
    if (depth[at]) depth[at] = 1 + Math.min(depth[at - 1], depth[at - nx], depth[at - nx * ny]);
  }
  let best = { score: 0, points: [] as Vec3[] };
  for (let at = depth.length - 1; at >= 0; at--) {
    if (!depth[at]) continue;
    depth[at] = Math.min(
      depth[at],
      1 + Math.min(depth[at + 1], depth[at + nx], depth[at + nx * ny]),
    );
    const worldMm = transformPoint(grid.affine, voxelOfOffset(grid, at));
    const score = depth[at] + (worldMm[0] < 0 === sideMm < 0 ? 0x10000 : 0);
    if (score > best.score) best = { score, points: [] };
    if (score === best.score) best.points.push(worldMm);
  }
  const { points } = best;
  const mean = perAxis(
    (axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length,
  );
  return points.reduce((a, b) => (distance(b, mean) < distance(a, mean) ? b : a));
}
