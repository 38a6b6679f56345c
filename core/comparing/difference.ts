import type { Difference } from '../api/operation.ts';
import { pixelFor } from '../display/colourmaps.ts';
import type { LabelCoat } from '../display/composite.ts';
import { voxelCount, type Grid } from '../geometry/grid.ts';
import { forEachRun, type Patch } from '../labels/patch.ts';
import { newLabel, type LabelTable } from '../labels/table.ts';

/** Orange, blue and magenta, which stand out from white matter as from fluid. */
export const DIFFERENCE_COLOURS = ['#ff8c1a', '#3d9bff', '#e0209e'];

/**
 * 1 where only the first volume has a label, 2 where only the second has, and 3 where they have
 * different ones. With `chosen`, other labels count as none.
 */
export function kindOfDifference(from: number, to: number, chosen?: readonly number[]): number {
  const counts = (id: number): number => +(chosen ? chosen.includes(id) : id !== 0);
  return counts(from) + 2 * counts(to);
}

export function differenceMap(grid: Grid, patch: Patch, chosen?: readonly number[]): Uint8Array {
  const map = new Uint8Array(voxelCount(grid));
  forEachRun(patch, (start, length, from, to) => {
    const kind = kindOfDifference(from, to, chosen);
    if (kind) map.fill(kind, start, start + length);
  });
  return map;
}

export function differenceCoat(grid: Grid, patch: Patch, chosen?: readonly number[]): LabelCoat {
  const [ids, pixels] = [differenceMap(grid, patch, chosen), DIFFERENCE_COLOURS.map(pixelFor)];
  const colourOf = (kind: number): number => pixels[kind - 1];
  return { kind: 'labels', grid, ids, colourOf, fillOpacity: 0.85, outlineOpacity: 0.85 };
}

export function differenceTable({ names }: Difference): LabelTable {
  const labels = names.map((name, n) => newLabel(n + 1, { name, colour: DIFFERENCE_COLOURS[n] }));
  return { levels: 1, labels };
}
