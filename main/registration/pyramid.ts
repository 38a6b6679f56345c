import { AXES, compose, invert, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import { transformBox, voxelCount, voxelSizeMm } from '../../core/geometry/grid.ts';
import type { Box, Grid } from '../../core/geometry/grid.ts';
import type { Mapping } from '../../core/transform/transform.ts';
import type { VoxelArray } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { filterByTaps, MOST_RADIUS, sampleValues } from '../../native/sampling.ts';
import type { Image, Taps } from '../../native/sampling.ts';
import { forEachSlab } from './carrying.ts';

const SIGMA_PER_DETAIL = 0.4;

/** A Gaussian for `blur`, from its middle outwards. */
export function gaussian(sigma: number): Float32Array {
  const radius = Math.min(MOST_RADIUS, Math.ceil(2.5 * sigma));
  const weights = new Float32Array(radius + 1).map((_, n) => Math.exp(-0.5 * (n / sigma) ** 2));
  weights[0] = 1;
  const total = 2 * weights.reduce((sum, weight) => sum + weight) - 1;
  return weights.map((weight) => weight / total);
}

/** A box of this width for `blur`, from its middle outwards. */
export function box(width: number): Float32Array {
  const radius = Math.min(MOST_RADIUS, Math.ceil((width - 1) / 2));
  return new Float32Array(radius + 1).map((_, n) => Math.min(1, (width + 1) / 2 - n));
}

/** Taps that weigh the inputs within `reach` of each centre, and sum to 1. */
export function tapsAround(
  centres: readonly number[],
  size: number,
  reach: number,
  weightAt: (distance: number) => number,
): Taps {
  const width = Math.min(size, Math.floor(2 * reach) + 1);
  const starts = new Int32Array(centres.length);
  const weights = new Float32Array(centres.length * width);
  centres.forEach((given, n) => {
    const centre = Math.max(0, Math.min(size - 1, given));
    starts[n] = Math.max(0, Math.min(size - width, Math.ceil(centre - reach)));
    let total = 0;
    for (let tap = 0; tap < width; tap++) {
      total += weights[n * width + tap] = weightAt(Math.abs(starts[n] + tap - centre));
    }
    for (let tap = 0; tap < width; tap++) weights[n * width + tap] /= total;
  });
  return { width, starts, weights };
}

/**
 * An image on its own axes, with voxels of up to `spacingMm` and no detail finer than `detailMm`.
 * `within` crops it to a box in the world.
 */
export function shrink(
  { grid, values }: { grid: Grid; values: VoxelArray },
  spacingMm: number,
  context: Context,
  { detailMm = spacingMm, within }: { detailMm?: number; within?: Box } = {},
): Image {
  const sizes = voxelSizeMm(grid);
  const crop = within && transformBox(invert(grid.affine), within);
  const held = (index: number, a: number): number => Math.max(0, Math.min(grid.dims[a] - 1, index));
  const first = perAxis((a) => held(Math.floor(crop?.min[a] ?? 0), a));
  const last = perAxis((a) => held(Math.ceil(crop?.max[a] ?? Infinity), a));
  const steps = perAxis((a) => Math.max(1, Math.floor(spacingMm / sizes[a] + 0.05)));
  const dims = perAxis((a) => Math.floor((last[a] - first[a]) / steps[a]) + 1);
  const start = perAxis((a) => first[a] + (((last[a] - first[a]) % steps[a]) >> 1));
  const taps = AXES.map((a) => {
    const sigma = SIGMA_PER_DETAIL * Math.sqrt(Math.max(1e-6, (detailMm / sizes[a]) ** 2 - 1));
    const centres = Array.from({ length: dims[a] }, (_, n) => start[a] + n * steps[a]);
    const reach = Math.round(2.5 * sigma);
    return tapsAround(centres, grid.dims[a], reach, (d) => Math.exp(-0.5 * (d / sigma) ** 2));
  });
  const shrunk = { dims, affine: compose(grid.affine, scaleAndShift(steps, start)) };
  const result = new Float32Array(voxelCount(shrunk));
  filterByTaps(grid.dims, values, taps, result, context);
  return { grid: shrunk, values: result };
}

/** An image's values at a grid's voxels, which the mapping carries into the image's space. */
export function valuesOn(
  grid: Grid,
  mapping: Mapping,
  image: Image,
  outside: number,
  context: Context,
): Float32Array {
  const values = new Float32Array(voxelCount(grid));
  forEachSlab(grid, mapping, context, (points, start, end) => {
    sampleValues('Linear', image, points, outside, values.subarray(start, end), context);
  });
  return values;
}
