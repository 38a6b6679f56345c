import { AXES, perAxis, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { boxAround, voxelVolumeMm3, type Box } from '../../core/geometry/grid.ts';
import { frameOf, type Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import type { Image } from '../../native/sampling.ts';
import { shrink } from './pyramid.ts';

/** Where a subject is: 1 inside and 0 outside, on a coarse grid. */
export interface Region extends Image {
  boxMm: Box;
  centreMm: Vec3;
  volumeMm3: number;
}

export function regionOf(image: Image): Region {
  const { grid, values } = image;
  const [nx, ny, nz] = grid.dims;
  const boxMm = boxAround([]);
  const sums: Vec3 = [0, 0, 0];
  let count = 0;
  for (let row = 0; row < ny * nz; row++) {
    const [j, k] = [row % ny, Math.floor(row / ny)];
    let [first, last] = [-1, -1];
    for (let i = 0; i < nx; i++) {
      if (!(values[row * nx + i] >= 0.5)) continue;
      if (first < 0) first = i;
      last = i;
      count++;
      sums[0] += i;
      sums[1] += j;
      sums[2] += k;
    }
    for (const i of first < 0 ? [] : [first, last]) {
      transformPoint(grid.affine, [i, j, k]).forEach((mm, axis) => {
        boxMm.min[axis] = Math.min(boxMm.min[axis], mm);
        boxMm.max[axis] = Math.max(boxMm.max[axis], mm);
      });
    }
  }
  const centreMm = transformPoint(
    grid.affine,
    perAxis((axis) => sums[axis] / count),
  );
  return { ...image, boxMm, centreMm, volumeMm3: count * voxelVolumeMm3(grid) };
}

/** The level to which noise lifts the air, which shrinking an image does not lower. */
export function noiseFloor(values: Float32Array): number {
  const some: number[] = [];
  for (let n = 0; n < values.length; n += 61) if (values[n] >= 0) some.push(values[n]);
  return Math.min(0.15, Float32Array.from(some).sort()[Math.floor(some.length / 10)] ?? 0);
}

export function maskImage(mask: Volume, spacingMm: number, context: Context): Image {
  const [stored, { slope, intercept }] = [frameOf(mask, 0), mask.scale];
  const values = new Uint8Array(stored.length);
  for (let n = 0; n < values.length; n++) values[n] = stored[n] * slope + intercept ? 1 : 0;
  return shrink({ grid: mask.grid, values }, spacingMm, context);
}

/** Adds what has foreground on both sides along two axes: under a surface coil, much of the brain. */
export function fillHollows({ grid: { dims }, values }: Image): void {
  const enclosed = new Uint8Array(values.length);
  for (const axis of AXES) {
    const stride = [1, dims[0], dims[0] * dims[1]][axis];
    const length = stride * dims[axis];
    for (let line = 0; line < values.length / dims[axis]; line++) {
      let first = Math.floor(line / stride) * length + (line % stride);
      let last = first + length - stride;
      while (first < last && !values[first]) first += stride;
      while (first < last && !values[last]) last -= stride;
      for (let n = first + stride; n < last; n += stride) enclosed[n]++;
    }
  }
  for (let n = 0; n < values.length; n++) if (enclosed[n] >= 2) values[n] = 1;
}
