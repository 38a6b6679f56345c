import { compose, invert, perAxis, scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import { boundsMm, voxelCount, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { Volume, VoxelArray } from '../volume.ts';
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

function blendRows(
  line: Float64Array,
  data: VoxelArray,
  [nx, ny, nz]: Vec3,
  v: number,
  w: number,
): void {
  if (v < -0.5 || w < -0.5 || v >= ny - 0.5 || w >= nz - 0.5) return void line.fill(NaN);
  const [j, k] = [v | 0, w | 0];
  const [s, t, first] = [v - j, w - k, nx * (j + ny * k)];
  const [dj, dk] = [v > 0 && j < ny - 1 ? nx : 0, w > 0 && k < nz - 1 ? nx * ny : 0];
  for (let i = 0, at = first; i < nx; i++, at++) {
    const near = data[at] + s * (data[at + dj] - data[at]);
    line[i] = near + t * (data[at + dk] + s * (data[at + dk + dj] - data[at + dk]) - near);
  }
  line[nx] = line[nx - 1];
}

function valueOn(line: Float64Array, x: number): number {
  if (x < -0.5 || x >= line.length - 1.5) return NaN;
  const i = x | 0;
  return x > 0 ? line[i] + (x - i) * (line[i + 1] - line[i]) : line[0];
}

/** An image's values at the centres of another grid's voxels. NaN lies beyond it. */
export function linearOnto(grid: Grid, { grid: from, data, scale }: Image): Float32Array {
  const { dims } = grid;
  const [m, values] = [
    compose(invert(from.affine), grid.affine),
    new Float32Array(voxelCount(grid)),
  ];
  const [nx, ny, nz] = from.dims;
  // A row that runs along the image's own is blended from a line that lies between four of those.
  const line = Math.abs(m[1]) + Math.abs(m[2]) < 1e-12 ? new Float64Array(nx + 1) : null;
  for (let k = 0, at = 0; k < dims[2]; k++) {
    for (let j = 0; j < dims[1]; j++) {
      const [u, v, w] = perAxis((c) => m[4 + c] * j + m[8 + c] * k + m[12 + c]);
      if (line) blendRows(line, data, from.dims, v, w);
      for (let i = 0; i < dims[0]; i++) {
        const x = u + m[0] * i;
        const stored = line
          ? valueOn(line, x)
          : trilinear(data, nx, ny, nz, x, v + m[1] * i, w + m[2] * i);
        values[at++] = stored * scale.slope + scale.intercept;
      }
    }
  }
  return values;
}
