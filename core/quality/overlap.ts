import { scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import { squaredDistances } from '../geometry/distance.ts';
import type { Grid } from '../geometry/grid.ts';

export function overlap(a: Uint8Array, b: Uint8Array): { jaccard: number; dice: number } {
  let [both, either] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    both += a[at] & b[at];
    either += a[at] | b[at];
  }
  return either > 0
    ? { jaccard: both / either, dice: (2 * both) / (both + either) }
    : { jaccard: 1, dice: 1 };
}

function farthestSquared(from: Uint8Array, to: Uint8Array, grid: Grid): number {
  const squares = squaredDistances(grid, to);
  let farthest = 0;
  for (let at = 0; at < from.length; at++) {
    if (from[at] && squares[at] > farthest) farthest = squares[at];
  }
  return farthest;
}

/** Between voxel centres, on a grid without shear. Infinite if only one of the sets is empty. */
export function hausdorffMm(a: Uint8Array, b: Uint8Array, dims: Vec3, voxelMm: Vec3): number {
  const grid = { dims, affine: scaleAndShift(voxelMm, [0, 0, 0]) };
  return Math.sqrt(Math.max(farthestSquared(a, b, grid), farthestSquared(b, a, grid)));
}
