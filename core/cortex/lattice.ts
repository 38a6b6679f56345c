import { compose, perAxis, scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Box, type Grid } from '../geometry/grid.ts';

/** Surfaces are built on cubes of this size along R, A and S, whatever the segmentation's grid. */
export const STEP_MM = 0.25;

export function faceSteps({ dims: [nx, ny] }: Grid): Int32Array {
  return Int32Array.of(-1, 1, -nx, nx, -nx * ny, nx * ny);
}

/** To each voxel of a 3×3×3 block from its middle, which is number 13. */
export function blockSteps({ dims: [nx, ny] }: Pick<Grid, 'dims'>): Int32Array {
  return new Int32Array(27).map(
    (_, n) => (n % 3) - 1 + nx * ((Math.floor(n / 3) % 3) - 1 + ny * (Math.floor(n / 9) - 1)),
  );
}

/** Visits the voxels whose mask is not 0, with their centres. */
export function forEachIn(
  { dims: [nx, ny, nz], affine: m }: Grid,
  mask: Uint8Array,
  visit: (at: number, x: number, y: number, z: number) => void,
): void {
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, at++)
        if (mask[at]) visit(at, m[12] + m[0] * i, m[13] + m[0] * j, m[14] + m[0] * k);
    }
  }
}

export function offsetsIn(mask: Uint8Array): number[] {
  const offsets: number[] = [];
  for (let at = 0; at < mask.length; at++) if (mask[at]) offsets.push(at);
  return offsets;
}

/** 1 on the grid's six faces. Floods keep off them, and so need no test of bounds. */
export function rimOf(grid: Grid): Uint8Array {
  const [[nx, ny, nz], rim] = [grid.dims, new Uint8Array(voxelCount(grid)).fill(1)];
  for (let k = 1; k < nz - 1; k++)
    for (let j = 1; j < ny - 1; j++) rim.fill(0, nx * (j + ny * k) + 1, nx * (j + 1 + ny * k) - 1);
  return rim;
}

export interface Crop {
  grid: Grid;
  cut(values: Uint8Array): Uint8Array;
  /** Where one of its voxels lies in the whole. */
  offsetOf(at: number): number;
}

/** A box of voxels with a margin, as far as the grid reaches. */
export function cropTo(whole: Grid, box: Box, margin: number): Crop {
  const [nx, ny] = whole.dims;
  const min = perAxis((a) => Math.max(0, box.min[a] - margin));
  const dims = perAxis((a) => Math.min(whole.dims[a], box.max[a] + margin + 1) - min[a]);
  const grid = { dims, affine: compose(whole.affine, scaleAndShift([1, 1, 1], min)) };
  const offsetOf = (at: number): number => {
    const [i, j, k] = voxelOfOffset(grid, at);
    return i + min[0] + nx * (j + min[1] + ny * (k + min[2]));
  };
  const cut = (values: Uint8Array): Uint8Array => {
    const part = new Uint8Array(voxelCount(grid));
    for (let at = 0; at < part.length; at += dims[0])
      part.set(values.subarray(offsetOf(at), offsetOf(at) + dims[0]), at);
    return part;
  };
  return { grid, cut, offsetOf };
}

/** The value at a place in the world. */
export type Field = (...worldMm: Vec3) => number;

/** Trilinear. Beyond the lattice its faces go on. */
export function fieldOf({ dims: [nx, ny, nz], affine: m }: Grid, values: ArrayLike<number>): Field {
  const [x0, y0, z0, plane] = [m[12], m[13], m[14], nx * ny];
  return (x, y, z) => {
    const u = Math.max(0, Math.min(nx - 1.001, (x - x0) / m[0]));
    const v = Math.max(0, Math.min(ny - 1.001, (y - y0) / m[0]));
    const w = Math.max(0, Math.min(nz - 1.001, (z - z0) / m[0]));
    const a = (u | 0) + nx * (v | 0) + plane * (w | 0);
    const b = a + plane;
    const s = u - (u | 0);
    const t = v - (v | 0);
    const low =
      (1 - t) * (values[a] + s * (values[a + 1] - values[a])) +
      t * (values[a + nx] + s * (values[a + nx + 1] - values[a + nx]));
    const high =
      (1 - t) * (values[b] + s * (values[b + 1] - values[b])) +
      t * (values[b + nx] + s * (values[b + nx + 1] - values[b + nx]));
    return low + (w - (w | 0)) * (high - low);
  };
}
