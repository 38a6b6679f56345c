import { trilinear } from '../display/sampling.ts';
import { linearOnto } from '../display/upright.ts';
import type { Vec3 } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import { UNSCALED } from '../volume.ts';

/** Values on upright cubes. */
export interface Scan {
  grid: Grid;
  values: Float32Array;
}

export function valueAt({ grid: { dims, affine: m }, values }: Scan, [x, y, z]: Vec3): number {
  return trilinear(values, ...dims, (x - m[12]) / m[0], (y - m[13]) / m[0], (z - m[14]) / m[0]);
}

export function resampled(from: Grid, values: Float32Array, to: Grid): Float32Array {
  return linearOnto(to, { grid: from, data: values, scale: UNSCALED });
}
