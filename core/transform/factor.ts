import { AXES, compose, determinant, fromRows, invert, perAxis } from '../geometry/affine.ts';
import { toRows, type Affine } from '../geometry/affine.ts';
import { voxelCount } from '../geometry/grid.ts';
import { Problem } from '../problem.ts';
import type { Warp } from './transform.ts';

/** From a voxel index to the linear part of its shift, by least squares. */
function trendOf({ grid, shiftsMm }: Warp): number[][] {
  const [[nx, ny, nz], size] = [grid.dims, voxelCount(grid)];
  const middle = perAxis((axis) => (grid.dims[axis] - 1) / 2);
  return AXES.map((component) => {
    let [sum, byI, byJ, byK, at] = [0, 0, 0, 0, component * size];
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++) {
          const shift = shiftsMm[at++];
          sum += shift;
          byI += shift * (i - middle[0]);
          byJ += shift * (j - middle[1]);
          byK += shift * (k - middle[2]);
        }
      }
    }
    // On a full grid the centred indices are orthogonal, so each slope is found on its own.
    const slopes = [byI, byJ, byK].map(
      (by, a) => (12 * by) / (size * (grid.dims[a] ** 2 - 1) || 1),
    );
    return [...slopes, slopes.reduce((rest, slope, a) => rest - slope * middle[a], sum / size)];
  });
}

/**
 * Splits a field that holds a whole registration into a small warp and then an affine, which move
 * each point of its grid as it does. Only the small warp can be inverted on that same grid.
 */
export function factorWarp(whole: Warp): { warp: Warp; affine: Affine } {
  const { grid, shiftsMm } = whole;
  const [[nx, ny, nz], size] = [grid.dims, voxelCount(grid)];
  const [trend, world] = [trendOf(whole), toRows(grid.affine)];
  const moved = fromRows(trend.map((row, r) => row.map((value, c) => value + world[r][c])));
  const affine = compose(moved, invert(grid.affine));
  if (!(Math.abs(determinant(affine)) > 1e-6)) {
    throw new Problem(
      'It presses its whole grid flat.',
      'Check that it holds shifts in millimetres.',
    );
  }
  const back = toRows(invert(affine));
  const rest = new Float32Array(shiftsMm.length);
  const [tx, ty, tz] = trend;
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, at++) {
        const x = shiftsMm[at] - (tx[0] * i + tx[1] * j + tx[2] * k + tx[3]);
        const y = shiftsMm[size + at] - (ty[0] * i + ty[1] * j + ty[2] * k + ty[3]);
        const z = shiftsMm[2 * size + at] - (tz[0] * i + tz[1] * j + tz[2] * k + tz[3]);
        for (let r = 0; r < 3; r++)
          rest[r * size + at] = back[r][0] * x + back[r][1] * y + back[r][2] * z;
      }
    }
  }
  return { warp: { grid, shiftsMm: rest }, affine };
}
