import { compose, perAxis, scaleAndShift } from '../../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset, voxelSizeMm } from '../../../core/geometry/grid.ts';
import { voxelVolumeMm3, type Grid } from '../../../core/geometry/grid.ts';
import type { LabelArray } from '../../../core/labels/atlas.ts';
import { offsetInWindow } from '../../../core/labels/window.ts';
import { boxOfMask, where } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import { evenlyAt } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink } from '../../registration/pyramid.ts';
import { valuesOf } from '../../registration/resample.ts';

/** The voxels to classify. Every array of the fit has one value for each, in this order. */
export interface Brain {
  /** Their box with one more voxel all round, even beyond the scan, so that each has six neighbours. */
  window: Grid;
  inWindow: Int32Array;
  inScan: Int32Array;
  /** The numbers of enough of them for a median. */
  sample: Int32Array;
}

const SAMPLES = 30_000;
const THINNED_VOXELS = 100_000;
const LEAST = { voxels: 500, mm3: 200 };

function sampleOf(count: number): Int32Array {
  const sample = new Int32Array(Math.min(SAMPLES, count));
  return sample.map((_, n) => (count > SAMPLES ? evenlyAt(n, count) : n)).sort();
}

/** A mask's voxels at which the T1 is not missing. */
export function brainOf(t1: Volume, mask: LabelArray): Brain {
  const [whole, values] = [t1.grid, valuesOf(t1, 0, false)];
  const inside = where(values.length, (at) => mask[at] > 0 && Number.isFinite(values[at]));
  const inScan = new Int32Array(inside.reduce((sum, one) => sum + one, 0));
  for (let at = 0, n = 0; at < inside.length; at++) if (inside[at]) inScan[n++] = at;
  const box = boxOfMask(whole.dims, inside);
  if (!box || inScan.length < Math.max(LEAST.voxels, LEAST.mm3 / voxelVolumeMm3(whole))) {
    throw new Problem(
      `The brain mask covers ${inScan.length} of its voxels, too few to find tissues in.`,
      "Check that the mask lies on the scan, and the scan's voxel size.",
    );
  }
  const [corner, dims] = [
    perAxis((a) => box.min[a] - 1),
    perAxis((a) => box.max[a] - box.min[a] + 3),
  ];
  const affine = compose(whole.affine, scaleAndShift([1, 1, 1], corner));
  const window = { whole, corner, dims, affine };
  const inWindow = inScan.map((at) => offsetInWindow(window, at));
  return { window, inWindow, inScan, sample: sampleOf(inScan.length) };
}

/** Every second or third voxel along each axis of a large brain, which is enough for a field. */
export function thinned(brain: Brain): Brain {
  const { window, inWindow, inScan } = brain;
  const spacingMm = Math.cbrt((inScan.length * voxelVolumeMm3(window)) / THINNED_VOXELS);
  const [a, b, c] = voxelSizeMm(window).map((mm) => Math.max(1, Math.round(spacingMm / mm)));
  const dims = perAxis((axis) => Math.ceil(window.dims[axis] / [a, b, c][axis]) + 1);
  const [places, sources]: number[][] = [[], []];
  for (let n = 0; n < inWindow.length; n++) {
    if ((inWindow[n] % window.dims[0]) % a) continue;
    const [i, j, k] = voxelOfOffset(window, inWindow[n]);
    if (j % b || k % c) continue;
    places.push(i / a + dims[0] * (j / b + (dims[1] * k) / c));
    sources.push(inScan[n]);
  }
  return {
    window: { dims, affine: compose(window.affine, scaleAndShift([a, b, c], [0, 0, 0])) },
    inWindow: Int32Array.from(places),
    inScan: Int32Array.from(sources),
    sample: sampleOf(places.length),
  };
}

export function gathered(values: ArrayLike<number>, offsets: Int32Array): Float32Array {
  const result = new Float32Array(offsets.length);
  for (let n = 0; n < result.length; n++) result[n] = values[offsets[n]];
  return result;
}

export function scattered<Whole extends Float32Array | Uint8Array>(
  values: ArrayLike<number>,
  offsets: Int32Array,
  into: Whole,
): Whole {
  for (let n = 0; n < offsets.length; n++) into[offsets[n]] = values[n];
  return into;
}

export function maskInWindow({ window, inWindow }: Brain): Uint8Array {
  const mask = new Uint8Array(voxelCount(window));
  for (const at of inWindow) mask[at] = 1;
  return mask;
}

/** Weighted means around the points of a coarser grid, with the mean weight there. */
export function localMeans(
  { window, inWindow }: Brain,
  values: Float32Array,
  weights: Float32Array,
  { spacingMm, detailMm }: { spacingMm: number; detailMm: number },
  context: Context,
): Image & { weights: Float32Array } {
  const image = {
    grid: window,
    values: scattered(weights, inWindow, new Float32Array(voxelCount(window))),
  };
  const totals = shrink(image, spacingMm, context, { detailMm }).values;
  for (let n = 0; n < inWindow.length; n++) if (weights[n]) image.values[inWindow[n]] *= values[n];
  const { grid, values: sums } = shrink(image, spacingMm, context, { detailMm });
  return { grid, values: sums.map((sum, at) => sum && sum / totals[at]), weights: totals };
}

/** The values of the sample's voxels that count, in order. Missing ones never do. */
export function sortedSample(
  { sample }: Brain,
  values: Float32Array,
  counts: (n: number) => boolean = () => true,
): Float32Array {
  const taken = sample.filter((n) => Number.isFinite(values[n]) && counts(n));
  return gathered(values, taken).sort();
}

export const atShare = (sorted: Float32Array, share: number): number =>
  sorted[Math.floor(share * sorted.length)] ?? NaN;

/** The standard deviation of a normal distribution with these quartiles. */
export const spreadOf = (sorted: Float32Array): number =>
  (atShare(sorted, 0.75) - atShare(sorted, 0.25)) / 1.349;
