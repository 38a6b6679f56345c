import { compose, invert, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { boundsMm, voxelCount, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { Volume } from '../volume.ts';
import { trilinear } from './sampling.ts';

export type Image = Pick<Volume, 'grid' | 'data' | 'scale'>;

/** An image's values on cubic voxels that follow the world's axes, `most` of them along the longest. NaN lies beyond it. */
export function uprightCopy(
  image: Image,
  most: number,
  { min, max } = boundsMm(image.grid),
): { grid: Grid; values: Float32Array } {
  const sides = perAxis((axis) => max[axis] - min[axis]);
  const stepMm = Math.max(Math.max(...sides) / most, Math.min(...voxelSizeMm(image.grid)));
  const dims = perAxis((axis) => Math.max(2, Math.round(sides[axis] / stepMm)));
  const firstMm = perAxis((axis) => (min[axis] + max[axis] - (dims[axis] - 1) * stepMm) / 2);
  const grid = { dims, affine: scaleAndShift([stepMm, stepMm, stepMm], firstMm) };
  return { grid, values: linearOnto(grid, image) };
}

/** An image's values at the centres of another grid's voxels. NaN lies beyond it. */
export function linearOnto(grid: Grid, { grid: from, data, scale }: Image): Float32Array {
  const { dims } = grid;
  const [m, values] = [
    compose(invert(from.affine), grid.affine),
    new Float32Array(voxelCount(grid)),
  ];
  const [nx, ny, nz] = from.dims;
  for (let k = 0, at = 0; k < dims[2]; k++) {
    for (let j = 0; j < dims[1]; j++) {
      const [u, v, w] = perAxis((c) => m[4 + c] * j + m[8 + c] * k + m[12 + c]);
      for (let i = 0; i < dims[0]; i++) {
        const stored = trilinear(data, nx, ny, nz, u + m[0] * i, v + m[1] * i, w + m[2] * i);
        values[at++] = stored * scale.slope + scale.intercept;
      }
    }
  }
  return values;
}
