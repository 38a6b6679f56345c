import { measureContrast } from '../display/contrast.ts';
import { trilinear } from '../display/sampling.ts';
import { compose, invert } from '../geometry/affine.ts';
import { voxelCount, type Grid } from '../geometry/grid.ts';
import type { Scale, VoxelArray } from '../volume.ts';

/** An image that guides a tool, on a grid of its own. */
export interface Guide {
  name: string;
  grid: Grid;
  data: VoxelArray;
  scale: Scale;
  /** The width of its automatic range, which lets a T1 and a T2 count alike. */
  span: number;
}

export function guideOf(
  name: string,
  { grid, data, scale }: Pick<Guide, 'grid' | 'data' | 'scale'>,
  [low, high] = measureContrast(data, scale).automatic,
): Guide {
  return { name, grid, data, scale, span: high - low || 1 };
}

export type Reader = (i: number, j: number, k: number) => number;

/** The image's value at a voxel of another grid, linearly, and NaN where it has none. */
export function readerOn(grid: Grid, { grid: own, data, scale }: Guide): Reader {
  const exact = compose(invert(own.affine), grid.affine);
  // Rounding must not mix a neighbour into a voxel of the same grid, which may be missing.
  const m = Float64Array.from(exact, (v) =>
    Math.abs(v - Math.round(v)) < 1e-5 ? Math.round(v) : v,
  );
  const [[nx, ny, nz], { slope, intercept }] = [own.dims, scale];
  const whole = m.every(Number.isInteger);
  return (i, j, k) => {
    const u = m[0] * i + m[4] * j + m[8] * k + m[12];
    const v = m[1] * i + m[5] * j + m[9] * k + m[13];
    const w = m[2] * i + m[6] * j + m[10] * k + m[14];
    const direct = whole && u >= 0 && v >= 0 && w >= 0 && u < nx && v < ny && w < nz;
    const stored = direct ? data[u + nx * (v + ny * w)] : trilinear(data, nx, ny, nz, u, v, w);
    return stored * slope + intercept;
  };
}

export function valuesOn(grid: Grid, image: Guide): Float32Array {
  const [[nx, ny, nz], read] = [grid.dims, readerOn(grid, image)];
  const values = new Float32Array(voxelCount(grid));
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) values[at++] = read(i, j, k);
  }
  return values;
}

/**
 * How far a voxel's values are from those at another, as a percentage of each image's range. With
 * several images the largest counts, so that an edge in either is an edge.
 */
export function likenessTo(
  grid: Grid,
  images: readonly Guide[],
  [i0, j0, k0]: readonly number[],
): Reader {
  const readers = images.map((image) => readerOn(grid, image));
  const reference = readers.map((read) => read(i0, j0, k0));
  return (i, j, k) => {
    let most = 0;
    for (let n = 0; n < readers.length; n++) {
      most = Math.max(most, (100 * Math.abs(readers[n](i, j, k) - reference[n])) / images[n].span);
    }
    return most;
  };
}
