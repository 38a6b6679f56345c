import { remembered } from '../../core/remembered.ts';
import { evenlyAt, quantile } from '../../core/sampling.ts';
import type { Volume } from '../../core/volume.ts';
import { valuesOf } from '../registration/resample.ts';
import { imageLike } from './bias/images.ts';

const SAMPLES = 100_000;
/** Noise and ringing put few voxels below 0, or none far. Both are shares: of the voxels, and of the bright values. */
const NEGATIVE = { voxels: 0.1, depth: 0.15 };

/**
 * A field is a gain, so a scan whose scale is shifted, such as one of z scores, gets its 0 back. What is 0 was
 * stripped, and stays. `raisedBy` is 0 for any other scan.
 */
export const asMagnitude = remembered((scan: Volume): { scan: Volume; raisedBy: number } => {
  const values = valuesOf(scan, 0, false);
  const sample = Float32Array.from(
    { length: SAMPLES },
    (_, n) => values[evenlyAt(n, values.length)] || NaN,
  );
  const [floor, low, top] = [0.001, NEGATIVE.voxels, 0.99].map((share) => quantile(sample, share));
  if (low >= 0 || -floor < NEGATIVE.depth * top) return { scan, raisedBy: 0 };
  return {
    scan: imageLike(
      scan,
      values.map((value) => value && value - floor),
    ),
    raisedBy: -floor,
  };
});
