import { quantile } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { valuesOf } from '../../registration/resample.ts';
import { fitBiasField, splineFitter } from './field.ts';
import { removeField, sampled, withSignal, type Corrected } from './images.ts';
import { splineOn } from './lattice.ts';
import { excessOver } from './sharpening.ts';

export interface BiasOptions {
  /** The voxels that the field is fitted to, such as the brain or its white matter. Else the foreground. */
  mask?: Uint8Array;
  /** Between the control points of the finest spline. */
  spacingMm?: number;
  /** More gives a smoother field. N4 otherwise chooses it by how curved the field proves to be. */
  stiffnessMm?: number;
}

export const N4_SPACING_MM = 16;
const SAMPLES = { masked: 25_000, whole: 60_000 };
/** `width` is the blur that sharpening undoes, and `power` that of the brightness by which a voxel is weighed. */
const LEVELS = [
  { coarser: 3, width: 0.3, stiffnessMm: 9, power: 0, rounds: 10 },
  { coarser: 1.5, width: 0.12, stiffnessMm: 4, power: 3, rounds: 14 },
  { coarser: 1, width: 0.085, stiffnessMm: 3.7, power: 3, rounds: 24 },
];
const FULL_WIDTH = 0.4;
/** Of the bright tissue: what is taken for air where there is no mask. */
const AIR = 0.15;
/** How far a coil's log field usually departs from a slope. Anatomy alone gives 0.01 to 0.035. */
const USUAL_CURVE = 0.07;

/** Bright tissue counts most: on a T1 it is white matter, which is the most even, and it has the least noise. */
function weightsOf(
  values: Float32Array,
  field: Float32Array,
  power: number,
  air: number,
): Float32Array {
  const flat = values.map((value, at) => value / Math.exp(field[at]));
  const top = quantile(flat, 0.98);
  const bright = quantile(
    flat.filter((value) => value > air * top),
    0.92,
  );
  return flat.map((value) => (value > air * bright ? Math.min(1, value / bright) ** power : 0));
}

/** A field that is hardly curved is held stiffer, lest what bends it be anatomy. */
function stiffening(field: Image, weights: Float32Array, context: Context): number {
  const slope = fitBiasField(field, weights, context, { spacingMm: 48, stiffnessMm: 14 });
  const departures = field.values.map((log, at) => log - slope[at]).filter((_, at) => weights[at]);
  const curve = Math.sqrt(departures.reduce((sum, d) => sum + d * d, 0) / departures.length);
  return Math.max(0.8, Math.min(3, USUAL_CURVE / curve));
}

/** Sharpens and fits in turn. Momentum does in a few rounds what takes plain N4 hundreds. */
function refine(
  { grid, values }: Image,
  start: Float32Array,
  weights: Float32Array,
  level: (typeof LEVELS)[number] & { spacingMm: number },
  context: Context,
): Image {
  // Sharpening finds only a part of what is left, which goes by the square of the width.
  const stiffnessMm = level.stiffnessMm * Math.sqrt(level.width / FULL_WIDTH);
  const fit = splineFitter({ grid, values: weights }, { ...level, stiffnessMm }, context);
  const used = new Int32Array(values.length).map((_, at) => at).filter((at) => weights[at]);
  const logs = Float32Array.from(used, (at) => Math.log(values[at]));
  const usedWeights = weights.filter(Boolean);
  const [flat, ahead] = [new Float32Array(used.length), new Float32Array(values.length)];
  for (let [round, before, field] = [0, start, start]; ; round++) {
    const momentum = round / (round + 3);
    for (let n = 0; n < used.length; n++) {
      const at = used[n];
      ahead[at] = field[at] + momentum * (field[at] - before[at]);
      flat[n] = logs[n] - ahead[at];
    }
    const excess = excessOver(flat, usedWeights, level.width);
    for (let n = 0; n < used.length; n++) ahead[used[n]] += excess[n];
    const spline = fit(ahead);
    if (round === level.rounds) return spline;
    [before, field] = [field, splineOn(spline, grid, context)];
  }
}

/** N4 (Tustison et al. 2010). The field is applied to the whole of the scan's first volume. */
export function correctBias(
  scan: Volume,
  context: Context,
  { mask, spacingMm = N4_SPACING_MM, stiffnessMm: given }: BiasOptions = {},
): Corrected {
  const image = { grid: scan.grid, values: valuesOf(scan, 0, false) };
  const inside = withSignal(image.values, mask);
  const samples = sampled(image, inside, mask ? SAMPLES.masked : SAMPLES.whole, context);
  const { grid, values } = samples;
  let field: Float32Array = new Float32Array(values.length);
  for (const level of LEVELS) {
    const weights = weightsOf(values, field, level.power, mask ? 0 : AIR);
    const isLast = level === LEVELS.at(-1);
    const stiffnessMm = isLast
      ? (given ?? level.stiffnessMm * stiffening({ grid, values: field }, weights, context))
      : Math.max(given ?? 0, level.stiffnessMm);
    const settings = { ...level, stiffnessMm, spacingMm: level.coarser * spacingMm };
    const spline = refine(samples, field, weights, settings, context);
    field = splineOn(spline, isLast ? scan.grid : grid, context);
  }
  return removeField(scan, field, inside);
}
