import type { Vec3 } from '../core/geometry/affine.ts';
import { callKernel, ints } from './addon.ts';
import type { Context } from './control.ts';
import type { Image } from './sampling.ts';

/** The farthest that like patches are looked for, in voxels. */
export const MOST_SEARCH = 4;

/**
 * `sigmas` has the Rician noise at each voxel, or 0 for one that is to be kept. A patch's weight falls
 * by e where its mean squared difference exceeds that of noise by `strength` variances.
 */
export function nonLocalMeans(
  { grid, values }: Image,
  sigmas: Float32Array,
  search: Vec3,
  strength: number,
  context: Context,
): Float32Array {
  const result = new Float32Array(values.length);
  callKernel(
    'nonLocalMeans',
    context,
    ints(grid.dims),
    ...search,
    strength,
    values,
    sigmas,
    result,
  );
  return result;
}
