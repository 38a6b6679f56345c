import type { Difference } from '../api/operation.ts';
import { voxelCount, type Grid } from '../geometry/grid.ts';
import { forEachRun, type Patch } from '../labels/patch.ts';
import { newLabel, type LabelTable } from '../labels/table.ts';

/** Orange, blue and magenta, which stand out from white matter as from fluid. */
export const DIFFERENCE_COLOURS = ['#ff8c1a', '#3d9bff', '#e0209e'];

/**
 * 1 where only the first volume has a label, 2 where only the second has, and 3 where they have
 * different ones. With `chosen`, other labels count as none.
 */
export function differenceMap(grid: Grid, patch: Patch, chosen?: readonly number[]): Uint8Array {
  const map = new Uint8Array(voxelCount(grid));
  const counts = (id: number): number => +(chosen ? chosen.includes(id) : id !== 0);
  forEachRun(patch, (start, length, from, to) => {
    const kind = counts(from) + 2 * counts(to);
    if (kind) map.fill(kind, start, start + length);
  });
  return map;
}

export function differenceTable({ names }: Difference): LabelTable {
  const labels = names.map((name, n) => newLabel(n + 1, { name, colour: DIFFERENCE_COLOURS[n] }));
  return { levels: 1, labels };
}
