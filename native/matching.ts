import type { Affine, Vec3 } from '../core/geometry/affine.ts';
import { callKernel, doubles, ints, type Argument } from './addon.ts';
import type { Context } from './control.ts';
import type { Image } from './sampling.ts';

// The headers in native/src explain these layouts.
export const MOMENTS = 6;
export const WITH_TRACE = 4;
export const WITH_TENSOR = 9;
export const WEIGHTINGS = 6;
export const BINS = 32;
export const FEATURES = 5;
export const LANES = 16;

/** Cells of 2 x 2 x 2 voxels, and for each row of them the part that is compared. */
export interface Cells {
  dims: Vec3;
  spans: Int32Array;
}

/** Two images on the cells' voxels. */
export interface Pair {
  cells: Cells;
  fixed: Float32Array;
  moving: Float32Array;
}

export interface Forces {
  volumes: Float32Array;
  terms: typeof WITH_TRACE | typeof WITH_TENSOR;
  adding: boolean;
  weight: number;
}

const ofCells = ({ dims, spans }: Cells): Argument[] => [ints(dims), spans];
const ofPair = ({ cells, fixed, moving }: Pair): Argument[] => [...ofCells(cells), fixed, moving];
const ofForces = (f: Forces): Argument[] => [f.terms, f.volumes, Number(f.adding), f.weight];

/** Fills the pair's moving image. Shifts are in its voxels, and `toImage` leads to the image's. */
export function pullImage(
  { cells, moving }: Pair,
  shifts: Float32Array | null,
  toImage: Affine,
  { grid, values }: Image,
  context: Context,
): void {
  const way = [shifts ?? new Float32Array(), doubles(toImage)];
  callKernel('pullImage', context, ...ofCells(cells), ...way, ints(grid.dims), values, moving);
}

export function sumMoments(pair: Pair, moments: Float32Array, context: Context): void {
  callKernel('sumMoments', context, ...ofPair(pair), moments);
}

export interface Correlation {
  own: Float32Array;
  windows: Float32Array;
  noise: number;
  grain: number;
}

/** Returns the voxels compared, and their sums of the squared correlation, plain and signed. */
export function correlate(
  pair: Pair,
  { own, windows, noise, grain }: Correlation,
  forces: Forces,
  context: Context,
): Vec3 {
  const slices = new Float64Array(3 * pair.cells.dims[2]);
  const given = [own, windows, noise, grain];
  callKernel('correlate', context, ...ofPair(pair), ...given, ...ofForces(forces), slices);
  const sums: Vec3 = [0, 0, 0];
  for (let n = 0; n < slices.length; n++) sums[n % 3] += slices[n];
  return sums;
}

/** The joint histogram, with a row for each bin of the fixed image. */
export function countPairs(pair: Pair, context: Context): Float32Array {
  const slices = new Float32Array(BINS * BINS * pair.cells.dims[2]);
  callKernel('countPairs', context, ...ofPair(pair), slices);
  for (let n = BINS * BINS; n < slices.length; n++) slices[n % (BINS * BINS)] += slices[n];
  return slices.subarray(0, BINS * BINS);
}

export function inform(
  pair: Pair,
  slopes: Float32Array,
  curvatures: Float32Array,
  forces: Forces,
  context: Context,
): void {
  callKernel('inform', context, ...ofPair(pair), slopes, curvatures, ...ofForces(forces));
}

/** For each slice of cells and each term, its sums weighted by 1, i, j, ii, ij and jj. */
export function weighForces(cells: Cells, forces: Float32Array, context: Context): Float64Array {
  const sums = new Float64Array(WITH_TENSOR * WEIGHTINGS * cells.dims[2]);
  callKernel('weighForces', context, ...ofCells(cells), forces, sums);
  return sums;
}

/** Each pattern is `length` offsets into the feature volumes, with FEATURES weights for each. */
export interface Patterns {
  length: number;
  offsets: Int32Array;
  weights: Float32Array;
}

/** Each pattern's best place, among the LANES that follow each start, and its score there. */
export function findPatterns(
  features: Float32Array,
  starts: Int32Array,
  { length, offsets, weights }: Patterns,
  context: Context,
): { scores: Float32Array; places: Int32Array } {
  const count = offsets.length / length;
  const [scores, places] = [new Float32Array(count), new Int32Array(count)];
  const where = [features.length / FEATURES, features, starts];
  callKernel('findPatterns', context, ...where, offsets, length, weights, scores, places);
  return { scores, places };
}
