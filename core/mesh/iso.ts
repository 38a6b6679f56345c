import { perAxis } from '../geometry/affine.ts';
import type { Volume } from '../volume.ts';
import { marchCubes, type Cut } from './marching.ts';
import { maskOfValues } from './mask.ts';
import { placeMesh, type Mesh } from './surface.ts';

/** Keeps vertices off the voxels' centres, where several would coincide. */
const MARGIN = 0.01;

/** The closed surface around the values that reach a level. It ends at the grid's faces and at missing values. */
export function isoSurface(
  { grid, data, scale }: Pick<Volume, 'grid' | 'data' | 'scale'>,
  level: number,
): Mesh {
  const [[nx, ny, nz], { slope, intercept }] = [grid.dims, scale];
  const box = { min: perAxis(() => 0), max: perAxis((a) => grid.dims[a] - 1) };
  const mask = maskOfValues(grid, data, (stored) => stored * slope + intercept >= level, box);
  // The mask's voxels are the image's, moved by its rim.
  const valueAt = (i: number, j: number, k: number): number =>
    i < 1 || j < 1 || k < 1 || i > nx || j > ny || k > nz
      ? NaN
      : data[i - 1 + nx * (j - 1 + ny * (k - 1))] * slope + intercept;
  const cut: Cut = (i, j, k, axis) => {
    const from = valueAt(i, j, k);
    const share =
      (level - from) / (valueAt(i + +(axis === 0), j + +(axis === 1), k + +(axis === 2)) - from);
    return Number.isNaN(share) ? 0.5 : Math.max(MARGIN, Math.min(1 - MARGIN, share));
  };
  const { points, triangles } = marchCubes(mask, cut);
  return placeMesh({ points, triangles }, mask.grid.affine);
}
