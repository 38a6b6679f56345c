import { BINS } from '../../native/matching.ts';

/** Parzen's window, along both axes of the histogram. */
function smoothed(counts: Float32Array): Float64Array {
  const WINDOW = [1 / 16, 4 / 16, 6 / 16, 4 / 16, 1 / 16];
  let from = Float64Array.from(counts);
  for (const stride of [1, BINS]) {
    const to = new Float64Array(from.length);
    for (let n = 0; n < to.length; n++) {
      const bin = Math.floor(n / stride) % BINS;
      for (let tap = 0; tap < WINDOW.length; tap++) {
        const other = Math.max(0, Math.min(BINS - 1, bin + tap - 2));
        to[n] += WINDOW[tap] * from[n + (other - bin) * stride];
      }
    }
    from = to;
  }
  return from;
}

/**
 * From a joint histogram, the slope of log p(fixed | moving) along the moving value, and its
 * Fisher information, which stands in for the curvature.
 */
export function informationTables(counts: Float32Array): {
  slopes: Float32Array;
  curvatures: Float32Array;
} {
  const joint = smoothed(counts);
  const floor = 1e-3 + (0.02 * joint.reduce((sum, count) => sum + count)) / joint.length;
  const totals = new Float64Array(BINS);
  for (let n = 0; n < joint.length; n++) totals[n % BINS] += joint[n] += floor;
  const logs = joint.map((count, n) => Math.log(count / totals[n % BINS]));
  const [slopes, curvatures] = [new Float32Array(BINS * BINS), new Float32Array(BINS)];
  for (let n = 0; n < joint.length; n++) {
    const bin = n % BINS;
    const [below, above] = [Number(bin > 0), Number(bin < BINS - 1)];
    slopes[n] = ((logs[n + above] - logs[n - below]) * (BINS - 1)) / (above + below);
    curvatures[bin] += (slopes[n] ** 2 * joint[n]) / totals[bin];
  }
  return { slopes, curvatures };
}
