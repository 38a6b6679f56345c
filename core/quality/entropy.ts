import { FOCAL_RADIUS } from './local.ts';
import type { Pair } from './pair.ts';

const JOINT_BINS = 64;
const FOCAL_BINS = 256;
const WINDOW_VOXELS = (2 * FOCAL_RADIUS + 1) ** 2;
export const MOST_FOCAL_BITS = Math.log2(WINDOW_VOXELS);

function binned(values: Float32Array, peak: number, count: number): Uint8Array {
  const bins = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) {
    bins[at] = Math.max(0, Math.min(count - 1, (count * values[at]) / peak));
  }
  return bins;
}

const xLogX = (count: number): number => (count > 0 ? count * Math.log2(count) : 0);

function entropy(counts: Uint32Array): number {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return (xLogX(total) - counts.reduce((sum, count) => sum + xLogX(count), 0)) / total;
}

/** Studholme's (H(A) + H(B)) / H(A, B), which runs from 1 to 2. */
export function normalisedMutualInformation({ image, reference, inside, peak }: Pair): number {
  const [a, b] = [image, reference].map((values) => binned(values, peak, JOINT_BINS));
  const [ofA, ofB, joint] = [1, 1, JOINT_BINS].map((rows) => new Uint32Array(rows * JOINT_BINS));
  for (let at = 0; at < inside.length; at++) {
    if (!inside[at]) continue;
    ofA[a[at]]++;
    ofB[b[at]]++;
    joint[a[at] * JOINT_BINS + b[at]]++;
  }
  return entropy(joint) > 0 ? (entropy(ofA) + entropy(ofB)) / entropy(joint) : 2;
}

const X_LOG_X = Float64Array.from({ length: 2 * WINDOW_VOXELS }, (_, count) => xLogX(count));

/** The mean entropy of a section's windows, by a histogram that slides along each row. */
function meanEntropy(bins: Uint8Array, inside: Uint8Array, nx: number, ny: number): number {
  const counts = new Int32Array(FOCAL_BINS);
  let [total, windows] = [0, 0];
  for (let j = 0; j < ny; j++) {
    const top = nx * Math.max(0, j - FOCAL_RADIUS);
    const end = nx * Math.min(ny, j + FOCAL_RADIUS + 1);
    let [voxels, sum] = [0, 0];
    counts.fill(0);
    for (let i = -FOCAL_RADIUS; i < nx; i++) {
      for (let step = -1; step <= 1; step += 2) {
        const x = step < 0 ? i - FOCAL_RADIUS - 1 : i + FOCAL_RADIUS;
        if (x < 0 || x >= nx) continue;
        for (let at = top + x; at < end; at += nx) {
          if (!inside[at]) continue;
          const before = counts[bins[at]];
          counts[bins[at]] = before + step;
          sum += X_LOG_X[before + step] - X_LOG_X[before];
          voxels += step;
        }
      }
      if (i < 0 || !inside[i + nx * j]) continue;
      total += (X_LOG_X[voxels] - sum) / voxels;
      windows++;
    }
  }
  return total / windows;
}

/** In bits: how far the two images' mean entropies lie apart, averaged over coronal sections. */
export function focalEntropyDifference({ image, reference, inside, peak, dims }: Pair): number {
  const both = [image, reference].map((values) => binned(values, peak, FOCAL_BINS));
  const [nx, ny] = dims;
  let [total, sections] = [0, 0];
  for (let start = 0; start < inside.length; start += nx * ny) {
    const mask = inside.subarray(start, start + nx * ny);
    if (!mask.includes(1)) continue;
    const [a, b] = both.map((bins) => meanEntropy(bins.subarray(start), mask, nx, ny));
    total += Math.abs(a - b);
    sections++;
  }
  return total / sections;
}
