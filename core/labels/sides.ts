import type { Grid } from '../geometry/grid.ts';
import type { Side } from './mirror.ts';
import type { Runs } from './runs.ts';

/** For each id present, the side that holds at least four fifths of it, or null if neither does. */
export function sidesOfLabels(grid: Grid, runs: Runs, midlineMm: number): Map<number, Side | null> {
  const [nx, ny] = grid.dims;
  const a = grid.affine;
  const counts = new Map<number, { left: number; right: number }>();
  for (let n = 0; n < runs.starts.length; n++) {
    let count = counts.get(runs.ids[n]);
    if (!count) counts.set(runs.ids[n], (count = { left: 0, right: 0 }));
    const row = Math.floor(runs.starts[n] / nx);
    const firstMm = a[0] * (runs.starts[n] % nx) + a[4] * (row % ny) + a[8] * Math.floor(row / ny);
    for (let i = 0; i < runs.lengths[n]; i++) {
      const xMm = firstMm + a[0] * i + a[12] - midlineMm;
      if (xMm < 0) count.left++;
      else if (xMm > 0) count.right++;
    }
  }
  const sides = new Map<number, Side | null>();
  for (const [id, { left, right }] of counts) {
    sides.set(id, left > 4 * right ? 'left' : right > 4 * left ? 'right' : null);
  }
  return sides;
}
