import { invert, type Affine, type Vec3 } from '../core/geometry/affine.ts';
import type { Grid } from '../core/geometry/grid.ts';
import type { LabelArray } from '../core/labels/atlas.ts';
import type { Warp } from '../core/transform/transform.ts';
import type { VoxelArray } from '../core/volume.ts';
import { callKernel, doubles, ints, type Argument } from './addon.ts';
import type { Context } from './control.ts';

/** In millimetres: every x, then every y, then every z. */
export type Points = Float32Array;

export function placePoints({ dims, affine }: Grid, points: Points, context: Context): void {
  callKernel('placePoints', context, ints(dims), doubles(affine), points);
}

function lookup(points: Points, { dims, affine }: Grid): Argument[] {
  return [points, doubles(invert(affine)), ints(dims)];
}

export function movePoints(points: Points, step: Affine | Warp, context: Context): void {
  if (Array.isArray(step)) callKernel('movePoints', context, points, doubles(step));
  else callKernel('shiftPoints', context, ...lookup(points, step.grid), step.shiftsMm);
}

/** Values on a grid. NaN stands for a missing one. */
export interface Image {
  grid: Grid;
  values: Float32Array;
}

/** For a spline, the image holds what `fitSpline` left in it. */
export function sampleValues(
  how: 'Linear' | 'Spline',
  { grid, values }: Image,
  points: Points,
  outside: number,
  result: Float32Array,
  context: Context,
): void {
  callKernel(`sample${how}`, context, ...lookup(points, grid), values, result, outside);
}

/** Replaces the values by the coefficients of the cubic B-spline through them. */
export function fitSpline({ grid, values }: Image, context: Context): void {
  callKernel('fitSpline', context, ints(grid.dims), values);
}

/** Takes the nearest voxel, or the label with the most weight. Beyond the grid `result` is kept. */
export function sampleVoxels<Voxels extends VoxelArray | LabelArray>(
  how: 'Nearest' | 'Labels',
  grid: Grid,
  voxels: Voxels,
  points: Points,
  result: Voxels,
  context: Context,
): void {
  callKernel(`sample${how}`, context, ...lookup(points, grid), voxels, result);
}

/** Along one axis, output n is the sum of `width` inputs from starts[n] on, each with its weight. */
export interface Taps {
  width: number;
  starts: Int32Array;
  weights: Float32Array;
}

/** Crops, smooths and resamples in one pass, and passes over missing voxels. */
export function filterByTaps(
  dims: Vec3,
  voxels: VoxelArray,
  taps: Taps[],
  result: Float32Array,
  context: Context,
): void {
  const tables = taps.flatMap(({ width, starts, weights }) => [width, starts, weights]);
  callKernel('filterByTaps', context, ints(dims), ...tables, result, voxels);
}

/** The farthest that `blur` reaches, in voxels. */
export const MOST_RADIUS = 32;

/** Smooths one or more volumes. `weights` runs from the filter's middle outwards. */
export function blur(
  dims: Vec3,
  volumes: Float32Array,
  weights: Float32Array,
  result: Float32Array,
  context: Context,
): void {
  const count = volumes.length / (dims[0] * dims[1] * dims[2]);
  callKernel('blur', context, ints(dims), count, weights, volumes, result);
}
