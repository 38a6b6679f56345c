import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { quantile } from '../../../core/sampling.ts';
import { frameCount, type Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { valuesOf } from '../../registration/resample.ts';
import { LARGEST_BRAIN_MM3, surveyImage } from '../../registration/subject.ts';
import { countOf } from '../../segmentation/bias/images.ts';
import { tissueOn } from '../building/tissues.ts';
import { argument, onInput, type Named } from '../ports.ts';

/** Interpolation rings a little below 0, but not by this share of the bright values. */
const NEGATIVE = 0.25;
const NO_MASK = 'Mask ids are given without a mask, and are not used.';

export const SCAN = { scan: argument('volume', 'An MR image of a head or a brain.') };

/** Refuses what is no scan, and says what of it goes unused. */
export function remarksOnScan(scan: Named<Volume>): string[] {
  const { path, value } = scan;
  onInput(scan, () => surveyImage(value, 'scan'));
  const [values, frames] = [valuesOf(value, 0, false), frameCount(value.header)];
  const isSigned = -quantile(values, 0.02) > NEGATIVE * Math.abs(quantile(values, 0.995));
  return [
    ...(frames > 1 ? [`${path} holds ${frames} volumes, and only the first is used.`] : []),
    ...(isSigned ? [`${path} has many negative values, so it is no MR magnitude image.`] : []),
  ];
}

/** A scan's mask on its grid, if it has one, and what is to be said of the two. */
export function prepared(
  scan: Named<Volume>,
  mask: Named<Volume> | undefined,
  ids: readonly number[],
  context: Context,
): { mask?: Uint8Array; warnings: string[] } {
  const remarks = remarksOnScan(scan);
  if (!mask) return { warnings: ids.length > 0 ? [...remarks, NO_MASK] : remarks };
  const { inside, lines, warnings } = tissueOn(mask, ids, scan.value, true, context, 'scan');
  return { mask: inside, warnings: [...remarks, ...lines, ...warnings] };
}

/** Scalp and muscle are not like the brain, and bend a field that is fitted to all of them. */
export function remarksOnHead({ path, value }: Named<Volume>, fitted: Uint8Array): string[] {
  return countOf(fitted) * voxelVolumeMm3(value.grid) > LARGEST_BRAIN_MM3
    ? [`The field is fitted to more of ${path} than a brain. With a brain mask it is more exact.`]
    : [];
}

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

export function spacingField(fallback: number): z.ZodDefault<z.ZodNumber> {
  return field(z.number().min(4).max(200).default(fallback), {
    label: 'Spacing',
    summary: "Between the control points of the field's spline.",
    unit: 'mm',
    advanced: true,
  });
}
