import { AXES, invert } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import type { Mapping } from '../transform/transform.ts';
import type { VoxelArray } from '../volume.ts';
import { pixelToVoxel, type Raster } from './raster.ts';
import { rowMapper } from './warping.ts';

/** Fills `row` with the values along a row of pixels. */
export type RowSampler = (y: number, row: Float64Array) => void;

/** Nearest voxels for the pixels from `left` on. Those beyond the grid get `outside`. */
export function nearestSampler(
  raster: Raster,
  grid: Grid,
  data: VoxelArray,
  [left, count]: [number, number],
  outside: number,
): RowSampler {
  const m = pixelToVoxel(raster, grid);
  const { dims } = grid;
  const strides = [1, dims[0], dims[0] * dims[1]];
  const offsetOver = (axes: readonly number[], x: number, y: number): number => {
    let offset = 0;
    for (const axis of axes) {
      const index = Math.floor(m[axis] * x + m[4 + axis] * y + m[12 + axis] + 0.5);
      if (index < 0 || index >= dims[axis]) return -1;
      offset += index * strides[axis];
    }
    return offset;
  };
  // An array axis that does not run along the row is settled once for each row, and one that does
  // not run down the picture once for each column. Only an oblique grid leaves any for each pixel.
  const byRow = AXES.filter((axis) => m[axis] === 0);
  const byColumn = AXES.filter((axis) => m[axis] !== 0 && m[4 + axis] === 0);
  const byPixel = AXES.filter((axis) => m[axis] !== 0 && m[4 + axis] !== 0);
  const columns = new Int32Array(count).map((_, n) => offsetOver(byColumn, left + n, 0));
  return (y, row) => {
    const base = offsetOver(byRow, 0, y);
    if (base < 0) row.fill(outside);
    else if (byPixel.length === 0) {
      for (let n = 0; n < count; n++) row[n] = columns[n] < 0 ? outside : data[base + columns[n]];
    } else {
      for (let n = 0; n < count; n++) {
        const rest = columns[n] < 0 ? -1 : offsetOver(byPixel, left + n, y);
        row[n] = rest < 0 ? outside : data[base + columns[n] + rest];
      }
    }
  };
}

/** Trilinear values for the pixels from `left` on, and NaN beyond the grid. */
export function linearSampler(
  raster: Raster,
  grid: Grid,
  data: VoxelArray,
  [left, count]: [number, number],
): RowSampler {
  const m = pixelToVoxel(raster, grid);
  const [nx, ny, nz] = grid.dims;
  return (y, row) => {
    for (let n = 0; n < count; n++) {
      const u = m[0] * (left + n) + m[4] * y + m[12];
      const v = m[1] * (left + n) + m[5] * y + m[13];
      const w = m[2] * (left + n) + m[6] * y + m[14];
      row[n] = trilinear(data, nx, ny, nz, u, v, w);
    }
  };
}

/** The same for a volume in another space, which the mapping carries the pixels to. */
export function mappedSampler(
  raster: Raster,
  grid: Grid,
  data: VoxelArray,
  span: [number, number],
  mapping: Mapping,
): RowSampler {
  const voxelsOf = rowMapper(raster, [...mapping, invert(grid.affine)], span);
  const [nx, ny, nz] = grid.dims;
  return (y, row) => {
    const at = voxelsOf(y);
    for (let n = 0; n < row.length; n++)
      row[n] = trilinear(data, nx, ny, nz, at[3 * n], at[3 * n + 1], at[3 * n + 2]);
  };
}

export function trilinear(
  data: VoxelArray,
  nx: number,
  ny: number,
  nz: number,
  u: number,
  v: number,
  w: number,
): number {
  if (u < -0.5 || v < -0.5 || w < -0.5 || u >= nx - 0.5 || v >= ny - 0.5 || w >= nz - 0.5)
    return NaN;
  // Truncation sends the outer half voxel to index 0, where the step to the next is 0.
  const i = u | 0;
  const j = v | 0;
  const k = w | 0;
  const di = u > 0 && i < nx - 1 ? 1 : 0;
  const dj = v > 0 && j < ny - 1 ? nx : 0;
  const dk = w > 0 && k < nz - 1 ? nx * ny : 0;
  const at = i + nx * (j + ny * k);
  const near = bilinear(data, at, di, dj, u - i, v - j);
  return near + (bilinear(data, at + dk, di, dj, u - i, v - j) - near) * (w - k);
}

function bilinear(
  data: VoxelArray,
  at: number,
  di: number,
  dj: number,
  s: number,
  t: number,
): number {
  const low = data[at] + (data[at + di] - data[at]) * s;
  return low + (data[at + dj] + (data[at + dj + di] - data[at + dj]) * s - low) * t;
}
