import { where } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { imageOn } from '../../registration/on-grid.ts';
import { valuesOf } from '../../registration/resample.ts';
import { fitBiasField, SMOOTHNESS } from './field.ts';
import { imageLike, removeField, sampled, withSignal, type Corrected } from './images.ts';
import type { BiasOptions } from './n4.ts';

const SAMPLES = 50_000;
/** In standard deviations below the mean: what the HCP leaves out as neither grey nor white. */
const DARK = 0.5;
/** Of the T2's median: below this a ratio is one of noise. */
const FAINT = 0.05;

/** Both on the T1's grid, and where both have signal. */
function paired(
  t1: Volume,
  t2: Volume,
  mask: Uint8Array | undefined,
  context: Context,
): { first: Float32Array; second: Float32Array; inside: Uint8Array } {
  const [first, second] = [t1, imageOn(t2, t1, context)].map((each) => valuesOf(each, 0, false));
  const own = withSignal(first, mask);
  if (second.some((value, at) => own[at] && value > 0))
    return { first, second, inside: withSignal(second, own) };
  throw new Problem('The T2 has no signal where the T1 has.', 'Register the T2 to the T1 first.');
}

/**
 * Grey and white matter have much the same √(T1 × T2), so what varies slowly in it is the field that both
 * scans share (Glasser et al. 2013). The T2 must be aligned to the T1, and is returned on its grid.
 */
export function correctPair(
  t1: Volume,
  t2: Volume,
  context: Context,
  {
    mask,
    spacingMm = SMOOTHNESS.spacingMm,
    stiffnessMm = SMOOTHNESS.stiffnessMm,
  }: BiasOptions = {},
): Corrected & { correctedT2: Volume } {
  const smoothness = { spacingMm, stiffnessMm };
  const { first, second, inside } = paired(t1, t2, mask, context);
  const roots = first.map((value, at) => (inside[at] ? Math.sqrt(value * second[at]) : 0));
  const { grid, values } = sampled({ grid: t1.grid, values: roots }, inside, SAMPLES, context);
  const logs = { grid, values: values.map(Math.log) };
  const weights = values.map((value) => Number(value > 0));
  const rough = fitBiasField(logs, weights, context, smoothness);
  const flat = values.map((value, at) => value / Math.exp(rough[at]));
  const known = flat.filter((value) => value > 0);
  const mean = known.reduce((sum, value) => sum + value) / known.length;
  const variance = known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / known.length;
  const tissue = flat.map((value) => Number(value >= mean - DARK * Math.sqrt(variance)));
  const fitted = fitBiasField(logs, tissue, context, { ...smoothness, onto: t1.grid });
  const { corrected, field } = removeField(t1, fitted, inside);
  const correctedT2 = imageLike(
    t1,
    second.map((value, at) => value / field.data[at]),
  );
  return { corrected, correctedT2, field, inside };
}

/** T1 over T2 on the T1's grid. It is 0 outside the mask, and where the T2 is too faint to divide by. */
export function ratioImage(t1: Volume, t2: Volume, context: Context, mask?: Uint8Array): Volume {
  const { first, second, inside } = paired(t1, t2, mask, context);
  const floor = FAINT * quantile(second, 0.5, inside);
  const sound = where(inside.length, (at) => inside[at] === 1 && second[at] > floor);
  return imageLike(
    t1,
    first.map((value, at) => (sound[at] ? value / second[at] : 0)),
  );
}
