/** The variance of the Wiener filter's noise, as in ITK. */
const WIENER_NOISE = 0.01;
/** The histogram's bins in one full width at half maximum of the blur. */
const BINS_PER_WIDTH = 12;
/** In bins, the reach of both filters. */
const REACH = 6 * BINS_PER_WIDTH;
/** It bounds the histogram, whatever the intensities are. */
const MOST_BINS = 2048;

const SIGMA = BINS_PER_WIDTH / Math.sqrt(8 * Math.LN2);
const halfFilter = (weightAt: (bins: number) => number): Float64Array =>
  Float64Array.from({ length: REACH + 1 }, (_, n) => weightAt(n));
const BLUR = halfFilter((n) => Math.exp(-0.5 * (n / SIGMA) ** 2));
/** Bins follow the blur's width, so its Wiener inverse is one fixed filter and no FFT is needed. */
const UNBLUR = halfFilter((n) => {
  let sum = 0;
  for (let wave = 0.5; wave < REACH; wave++) {
    const frequency = (wave * Math.PI) / (4 * REACH);
    const gain = Math.exp(-0.5 * (frequency * SIGMA) ** 2);
    sum += (Math.cos(frequency * n) * gain) / (gain * gain + WIENER_NOISE);
  }
  return sum;
});

function filtered(bins: Float64Array, half: Float64Array): Float64Array {
  return bins.map((_, at) => {
    let sum = 0;
    for (let n = Math.max(0, at - REACH); n <= Math.min(bins.length - 1, at + REACH); n++)
      sum += bins[n] * half[Math.abs(n - at)];
    return sum;
  });
}

/**
 * How far each log intensity lies above what it would be expected to be without bias (Sled et al. 1998):
 * the histogram is taken to be the true one, blurred by a Gaussian of this full width at half maximum.
 */
export function excessOver(logs: Float32Array, weights: Float32Array, width: number): Float32Array {
  const step = width / BINS_PER_WIDTH;
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < logs.length; at++) {
    if (logs[at] < low) low = logs[at];
    if (logs[at] > high) high = logs[at];
  }
  low = Math.max(low, high - MOST_BINS * step);
  const placeOf = (log: number): number => Math.max(0, log - low) / step + 2 * BINS_PER_WIDTH;
  const counts = new Float64Array(Math.ceil(placeOf(high)) + 2 * BINS_PER_WIDTH);
  for (let at = 0; at < logs.length; at++) {
    const place = placeOf(logs[at]);
    const bin = place | 0;
    counts[bin] += weights[at] * (bin + 1 - place);
    counts[bin + 1] += weights[at] * (place - bin);
  }
  const sharp = filtered(counts, UNBLUR).map((count) => Math.max(0, count));
  const moments = filtered(
    sharp.map((count, bin) => count * bin),
    BLUR,
  );
  const excess = filtered(sharp, BLUR).map((total, bin) =>
    total > 0 ? (bin - moments[bin] / total) * step : 0,
  );
  const result = new Float32Array(logs.length);
  for (let at = 0; at < logs.length; at++) {
    const place = placeOf(logs[at]);
    const bin = place | 0;
    result[at] = excess[bin] + (place - bin) * (excess[bin + 1] - excess[bin]);
  }
  return result;
}
