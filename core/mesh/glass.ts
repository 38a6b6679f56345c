import { uprightCopy, type Image } from '../display/upright.ts';
import { perAxis } from '../geometry/affine.ts';
import { blurred } from '../geometry/blur.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import { UNSCALED } from '../volume.ts';
import { isoSurface } from './iso.ts';
import { maskOfValues } from './mask.ts';
import { solidOf } from './solid.ts';
import type { Mesh } from './surface.ts';

const MOST_VOXELS = 110;

/** A soft outline of all that reaches a level, with nothing inside it. It is for context, not for measuring. */
export function glassOf(image: Image, level: number): Mesh {
  const { grid, values } = uprightCopy(image, MOST_VOXELS);
  const box = { min: perAxis(() => 0), max: perAxis((axis) => grid.dims[axis] - 1) };
  const solid = solidOf(maskOfValues(grid, values, (value) => value >= level, box));
  const data = blurred(solid.grid, solid.inside, 1.2 * voxelSizeMm(grid)[0]);
  return isoSurface({ grid: solid.grid, data, scale: UNSCALED }, 0.5);
}
