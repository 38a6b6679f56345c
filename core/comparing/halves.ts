import { TIE_NUDGE_MM, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { Runs } from '../labels/runs.ts';

export type Half = 'left' | 'midline' | 'right';

/** Visits the runs, cut where they meet the plane x = midline. */
export function forEachHalf(
  grid: Grid,
  { starts, lengths, ids }: Runs,
  midlineMm: number,
  visit: (start: number, length: number, id: number, half: Half) => void,
): void {
  const m = grid.affine;
  const halfAt = (xMm: number): Half =>
    xMm < -TIE_NUDGE_MM ? 'left' : xMm > TIE_NUDGE_MM ? 'right' : 'midline';
  ids.forEach((id, n) => {
    const [i, j, k] = voxelOfOffset(grid, starts[n]);
    const firstMm = m[0] * i + m[4] * j + m[8] * k + m[12] - midlineMm;
    for (let from = 0, to = 1; from < lengths[n]; from = to++) {
      const half = halfAt(firstMm + m[0] * from);
      while (to < lengths[n] && halfAt(firstMm + m[0] * to) === half) to++;
      visit(starts[n] + from, to - from, id, half);
    }
  });
}

export function countHalves(
  grid: Grid,
  runs: Runs,
  midlineMm: number,
): Map<number, Record<Half, number>> {
  const counts = new Map<number, Record<Half, number>>();
  forEachHalf(grid, runs, midlineMm, (_, length, id, half) => {
    let count = counts.get(id);
    if (!count) counts.set(id, (count = { left: 0, midline: 0, right: 0 }));
    count[half] += length;
  });
  return counts;
}
