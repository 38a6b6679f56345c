import { AXES } from '../geometry/affine.ts';
import { maskOf } from '../mask.ts';
import { frameOf, type Volume } from '../volume.ts';
import { focalEntropyDifference, MOST_FOCAL_BITS, normalisedMutualInformation } from './entropy.ts';
import { correlation, focalMeasures, structuralMeasures } from './local.ts';
import { MEASURES, type Measure, type Quality } from './names.ts';
import { hausdorffMm, overlap } from './overlap.ts';
import { pairOf, type Pair } from './pair.ts';
import type { Moments } from './windows.ts';

/** Where the reference is not 0; or everywhere, if it is itself a mask. */
export function defaultMask(reference: Volume): Uint8Array {
  const [inside, data] = [maskOf(reference), frameOf(reference, 0)];
  const first = data[inside.indexOf(1)];
  return data.some((value, at) => inside[at] && value !== first) ? inside : inside.fill(1);
}

function wholeMoments({ image, reference, inside, mean }: Pair): Moments & { mse: number } {
  let [count, sumA, aa, bb, ab, errors] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < inside.length; at++) {
    if (!inside[at]) continue;
    const a = image[at] - mean;
    const b = reference[at] - mean;
    count++;
    sumA += a;
    aa += a * a;
    bb += b * b;
    ab += a * b;
    errors += (a - b) * (a - b);
  }
  return {
    count,
    meanA: mean + sumA / count,
    meanB: mean,
    varianceA: aa / count - (sumA / count) ** 2,
    varianceB: bb / count,
    covariance: ab / count,
    mse: errors / count,
  };
}

/** The part that is brighter than the mean: in a T1, roughly the white matter. */
function brightPart(values: Float32Array, mean: number): Uint8Array {
  const bright = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) if (values[at] > mean) bright[at] = 1;
  return bright;
}

/** Compares an image with a reference on the same grid, where `mask` is 1. */
export function measureQuality(
  image: Volume,
  reference: Volume,
  mask = defaultMask(reference),
): Quality {
  const pair = pairOf(image, reference, mask);
  const { dims, voxelMm, mean, peak } = pair;
  const whole = wholeMoments(pair);
  const [a, b] = [pair.image, pair.reference].map((values) => brightPart(values, mean));
  const values: Record<Measure, number> = {
    pearson: correlation(whole),
    nmi: normalisedMutualInformation(pair),
    snr: 10 * Math.log10((whole.varianceB + mean ** 2) / whole.mse),
    psnr: 10 * Math.log10(peak ** 2 / whole.mse),
    mse: whole.mse,
    hausdorff: hausdorffMm(a, b, dims, voxelMm),
    focalEntropy: focalEntropyDifference(pair),
    ...overlap(a, b),
    ...structuralMeasures(pair),
    ...focalMeasures(pair),
  };
  const scores: Record<Measure, number> = {
    ...values,
    nmi: values.nmi - 1,
    snr: 1 - 10 ** (-values.snr / 20),
    psnr: 1 - 10 ** (-values.psnr / 20),
    mse: values.mse === 0 ? 1 : 1 - values.mse / (whole.varianceA + whole.varianceB),
    hausdorff: 1 - values.hausdorff / Math.hypot(...AXES.map((n) => dims[n] * voxelMm[n])),
    focalBias: 1 - values.focalBias,
    focalDivergency: 1 - values.focalDivergency,
    focalEntropy: 1 - values.focalEntropy / MOST_FOCAL_BITS,
    focalRmse: 1 - values.focalRmse / peak,
  };
  const measures = Object.fromEntries(
    MEASURES.map((id) => [id, { value: values[id], score: Math.max(0, Math.min(1, scores[id])) }]),
  ) as Quality['measures'];
  const score = MEASURES.reduce((sum, id) => sum + measures[id].score, 0) / MEASURES.length;
  return { score, measures };
}
