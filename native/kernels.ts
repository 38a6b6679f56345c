import { createRequire } from 'node:module';
import { CANCELLED } from '../core/api/contract.ts';
import type { Grid } from '../core/geometry/grid.ts';
import { capacityOf, newLabelArray, type LabelArray } from '../core/labels/atlas.ts';
import { Problem } from '../core/problem.ts';
import { isCancelled, type Context, type Control } from './control.ts';

interface Addon {
  modeFilter(
    ids: LabelArray,
    result: LabelArray,
    dims: Int32Array,
    steps: Int32Array,
    threads: number,
    control: Control,
  ): void;
}

function addon(): Addon {
  return createRequire(import.meta.url)('#addon') as Addon;
}

/** The most frequent id among each voxel's neighbours, given as steps (i, j, k). */
export function modeFilter(
  grid: Grid,
  ids: LabelArray,
  steps: Int32Array,
  { threads, control }: Context,
): LabelArray {
  const result = newLabelArray(ids.length, capacityOf(ids));
  addon().modeFilter(ids, result, Int32Array.from(grid.dims), steps, threads, control);
  if (isCancelled(control)) throw new Problem(CANCELLED);
  return result;
}
