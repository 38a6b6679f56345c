import { TIE_NUDGE_MM, voxelCount, type Grid } from '../../../core/geometry/grid.ts';
import { censusOf, centroidMm } from '../../../core/labels/census.ts';
import { offsetInWhole } from '../../../core/labels/window.ts';
import { boxOfMask, maskOf } from '../../../core/mask.ts';
import type { Template } from '../../../core/template.ts';
import type { Mapping } from '../../../core/transform/transform.ts';
import type { Context } from '../../../native/control.ts';
import { forEachSlab } from '../../registration/carrying.ts';
import { feetOf } from './columns.ts';
import type { Cortex } from './thickness.ts';

/** What a voxel's number in a map of sides stands for. */
export const SIDES = ['left', 'right'] as const;

/** A whole brain's middle is no farther than this from its midline. */
const OFF_CENTRE_MM = 2;
/** A hemisphere is narrower than this share of its length. */
const HEMISPHERE_WIDTH = 0.55;

/** x = 0, unless the template is a whole brain whose origin lies elsewhere. Then it is the brain's middle. */
export function midlineOf({ brainMask }: Pick<Template, 'brainMask'>): number {
  const [{ grid }, inside] = [brainMask, maskOf(brainMask)];
  const [box, count] = [boxOfMask(grid.dims, inside, grid.affine), censusOf(grid, inside).get(1)];
  if (!box || !count) return 0;
  const [middleMm] = centroidMm(grid, count);
  const isHemisphere = box.max[0] - box.min[0] < HEMISPHERE_WIDTH * (box.max[1] - box.min[1]);
  return isHemisphere || Math.abs(middleMm) <= OFF_CENTRE_MM ? 0 : middleMm;
}

/** 0 for left and 1 for right: the side of the template's midline on which each voxel of a scan lands. */
export function sidesOn(
  grid: Grid,
  toTemplate: Mapping,
  midlineMm: number,
  context: Context,
): Uint8Array {
  const sides = new Uint8Array(voxelCount(grid));
  forEachSlab(grid, toTemplate, context, (points, start, end) => {
    for (let at = start; at < end; at++)
      if (points[at - start] + TIE_NUDGE_MM >= midlineMm) sides[at] = 1;
  });
  return sides;
}

/** Where the hemispheres touch, cortex belongs to the side of the white matter that it rests on. */
export function sidesByBank(sides: Uint8Array, { sheet, columns }: Cortex): Uint8Array {
  const result = sides.slice();
  feetOf(sheet, columns).forEach((foot, n) => {
    result[offsetInWhole(sheet.grid, sheet.offsets[n])] = sides[offsetInWhole(sheet.grid, foot)];
  });
  return result;
}
