import { measureContrast } from '../display/contrast.ts';
import { trilinear } from '../display/sampling.ts';
import { compose, invert, type Vec3 } from '../geometry/affine.ts';
import { nearestVoxel, voxelCount, type Grid } from '../geometry/grid.ts';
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

/** Where an image has no value, it is unlike any tissue. */
const MISSING_PERCENT = -1000;

/** The images' values side by side, in percent of their ranges, at the voxels of a mask. */
export function percentsOn(grid: Grid, images: readonly Guide[], wanted: Uint8Array): Float32Array {
  const [[nx, ny, nz], channels] = [grid.dims, images.length];
  const values = new Float32Array(voxelCount(grid) * channels);
  images.forEach((image, channel) => {
    const [read, factor] = [readerOn(grid, image), 100 / image.span];
    for (let k = 0, at = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++, at++) {
          if (!wanted[at]) continue;
          const percent = factor * read(i, j, k);
          values[at * channels + channel] = Number.isFinite(percent) ? percent : MISSING_PERCENT;
        }
      }
    }
  });
  return values;
}

/** The median over a voxel and those at its faces, since one voxel may be noise. */
function typicalAt(read: Reader, [i, j, k]: Vec3): number {
  const around = [-1, 1].flatMap((d) => [read(i + d, j, k), read(i, j + d, k), read(i, j, k + d)]);
  const values = [read(i, j, k), ...around].filter(Number.isFinite).sort((a, b) => a - b);
  return values[values.length >> 1];
}

/**
 * Whether a voxel differs from the one at the start by no more than a percentage of each image's
 * range. So an edge in any of the images is an edge.
 */
export function likeStart(
  grid: Grid,
  images: readonly Guide[],
  startMm: Vec3,
  percent: number,
): (i: number, j: number, k: number) => boolean {
  const bands = images.map((image) => {
    const read = readerOn(grid, image);
    return {
      read,
      value: typicalAt(read, nearestVoxel(grid, startMm)),
      most: (image.span * percent) / 100,
    };
  });
  return (i, j, k) => {
    for (const { read, value, most } of bands)
      if (!(Math.abs(read(i, j, k) - value) <= most)) return false;
    return true;
  };
}
