import type { Grid } from '../core/geometry/grid.ts';
import { capacityOf, newLabelArray, type LabelArray } from '../core/labels/atlas.ts';
import { callKernel, ints } from './addon.ts';
import type { Context } from './control.ts';

/** The most frequent id among each voxel's neighbours, given as steps (i, j, k). */
export function modeFilter(
  grid: Grid,
  ids: LabelArray,
  steps: Int32Array,
  context: Context,
): LabelArray {
  const result = newLabelArray(ids.length, capacityOf(ids));
  callKernel('modeFilter', context, ints(grid.dims), steps, ids, result);
  return result;
}
