import type { Context } from '../../native/control.ts';
import type { Image } from '../../native/sampling.ts';
import { shrink, valuesOn } from './pyramid.ts';
import type { Subject } from './subject.ts';

/** What the local mean becomes, which leaves room for fat and fluid below the cap of 1. */
const MEAN = 0.4;
/** An evenly lit head has a geometric mean of a quarter of its range, or more. */
const DIM = 0.22;

/**
 * Divides a head by its local mean, in place, if most of it is dim. Local correlation forgives a gain
 * that changes slowly, but a surface coil can make the scalp ten times as bright as the brain's middle.
 */
export function flattenShading(image: Image, { region, sizeMm }: Subject, context: Context): void {
  const spacingMm = sizeMm / 24;
  const { grid, values } = shrink(image, spacingMm, context);
  const weights = valuesOn(grid, [], region, 0, context).map((share, n) =>
    values[n] > 0 ? share : 0,
  );
  const logs = weights.map((weight, n) => weight && weight * Math.log(values[n]));
  const usual = logs.reduce((sum, log) => sum + log) / weights.reduce((sum, w) => sum + w, 1e-9);
  if (Math.exp(usual) > DIM) return;
  const [sums, totals] = [logs, weights].map(
    (each) => shrink({ grid, values: each }, 0, context, { detailMm: sizeMm / 6 }).values,
  );
  const gains = sums.map((sum, n) => MEAN * Math.exp(-(sum + 0.01 * usual) / (totals[n] + 0.01)));
  const gainAt = valuesOn(image.grid, [], { grid, values: gains }, NaN, context);
  for (let n = 0; n < gainAt.length; n++)
    image.values[n] = Math.min(1, image.values[n] * gainAt[n]);
}
