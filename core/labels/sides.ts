import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { Side } from './mirror.ts';
import type { Runs } from './runs.ts';

/** For each id present, the side that holds at least four fifths of it, or null if neither does. */
export function sidesOfLabels(grid: Grid, runs: Runs, midlineMm: number): Map<number, Side | null> {
  const a = grid.affine;
  const counts = new Map<number, { left: number; right: number }>();
  for (let n = 0; n < runs.starts.length; n++) {
    let count = counts.get(runs.ids[n]);
    if (!count) counts.set(runs.ids[n], (count = { left: 0, right: 0 }));
    const voxel = voxelOfOffset(grid, runs.starts[n]);
    const firstMm = a[0] * voxel[0] + a[4] * voxel[1] + a[8] * voxel[2] + a[12] - midlineMm;
    const length = runs.lengths[n];
    // A run that ends on the side where it starts is counted at once.
    const step = firstMm * (firstMm + a[0] * (length - 1)) > 0 ? length : 1;
    for (let i = 0; i < length; i += step) {
      const xMm = firstMm + a[0] * i;
      if (xMm < 0) count.left += step;
      else if (xMm > 0) count.right += step;
    }
  }
  const sides = new Map<number, Side | null>();
  for (const [id, { left, right }] of counts) {
    sides.set(id, left > 4 * right ? 'left' : right > 4 * left ? 'right' : null);
  }
  return sides;
}
