import { evenlyAt } from '../sampling.ts';
import type { Scale, VoxelArray } from '../volume.ts';

export type Range = [number, number];

export interface Contrast {
  automatic: Range;
  /** What the histogram spans. */
  extent: Range;
  counts: number[];
}

const MOST_SAMPLES = 100_000;
const BINS = 96;

function sortedSample(data: VoxelArray, { slope, intercept }: Scale, most: number): Float64Array {
  const count = Math.min(data.length, most);
  const values = new Float64Array(count);
  let end = 0;
  for (let n = 0; n < count; n++) {
    const at = count === data.length ? n : evenlyAt(n, data.length);
    const value = data[at] * slope + intercept;
    if (Number.isFinite(value) && value !== 0) values[end++] = value;
  }
  return values.subarray(0, end).sort();
}

/**
 * The automatic range leaves out missing values, zeros (the background of a stripped or padded
 * image) and the brightest half percent (vessels, fat and metal).
 */
export function measureContrast(data: VoxelArray, scale: Scale): Contrast {
  let values = sortedSample(data, scale, MOST_SAMPLES);
  if (values.length < 100) values = sortedSample(data, scale, 100 * MOST_SAMPLES);
  const counts = new Array<number>(BINS).fill(0);
  if (values.length === 0) return { automatic: [0, 1], extent: [0, 1], counts };
  const rangeOf = (tail: number): Range => {
    const skipped = Math.floor(tail * values.length);
    const low = Math.min(0, values[skipped]);
    const high = values[values.length - 1 - skipped];
    return [low, high > low ? high : 0];
  };
  const automatic = rangeOf(0.005);
  const extent = rangeOf(0.0002);
  for (const value of values) {
    const bin = Math.floor((BINS * (value - extent[0])) / (extent[1] - extent[0]));
    counts[Math.max(0, Math.min(BINS - 1, bin))]++;
  }
  return { automatic, extent, counts };
}
