import { voxelSizeMm, type Grid } from '../../../core/geometry/grid.ts';
import type { Sheet } from './sheet.ts';

/** A line through a voxel, along which fields are interpolated. */
export class Line {
  readonly #dims: number[];
  readonly #sizeMm: number[];
  readonly #start = new Float64Array(3);
  readonly #way = new Float64Array(3);
  /** How long a voxel is in this direction. */
  voxelMm = 0;
  /** A point beyond the grid was asked for. */
  strayed = false;

  constructor(grid: Grid) {
    this.#dims = grid.dims;
    this.#sizeMm = voxelSizeMm(grid);
  }

  aim({ offsets, normals }: Sheet, n: number): void {
    let rest = offsets[n];
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      this.#start[axis] = rest % this.#dims[axis];
      rest = Math.floor(rest / this.#dims[axis]);
      this.#way[axis] = normals[3 * n + axis] / this.#sizeMm[axis];
      square += (normals[3 * n + axis] * this.#sizeMm[axis]) ** 2;
    }
    this.voxelMm = Math.sqrt(square);
    this.strayed = false;
  }

  #index(axis: number, mm: number): number {
    const index = this.#start[axis] + mm * this.#way[axis];
    const last = this.#dims[axis] - 1;
    if (index >= 0 && index <= last) return index;
    if (index < -0.25 || index > last + 0.25) this.strayed = true;
    return index < 0 ? 0 : last;
  }

  /** The position in the box of the voxel that holds a point. */
  nearest(mm: number): number {
    const [nx, ny] = this.#dims;
    const i = Math.round(this.#index(0, mm));
    return i + nx * (Math.round(this.#index(1, mm)) + ny * Math.round(this.#index(2, mm)));
  }

  read(field: Float32Array, mm: number): number {
    const x = this.#index(0, mm);
    const y = this.#index(1, mm);
    const z = this.#index(2, mm);
    const u = x - (x | 0);
    const v = y - (y | 0);
    const w = z - (z | 0);
    const nx = this.#dims[0];
    const di = u > 0 ? 1 : 0;
    const dj = v > 0 ? nx : 0;
    const a = (x | 0) + nx * ((y | 0) + this.#dims[1] * (z | 0));
    const b = w > 0 ? a + nx * this.#dims[1] : a;
    const near = mix(mix(field[a], field[a + di], u), mix(field[a + dj], field[a + dj + di], u), v);
    const far = mix(mix(field[b], field[b + di], u), mix(field[b + dj], field[b + dj + di], u), v);
    return mix(near, far, w);
  }
}

export const mix = (a: number, b: number, part: number): number => a + part * (b - a);
