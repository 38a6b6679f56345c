import { perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import type { Box, Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';
import { runsOf } from './runs.ts';

export interface LabelCount {
  voxels: number;
  /** The sum of the voxel indices. */
  sum: Vec3;
  /** In voxel indices. */
  box: Box;
  /** A sum of hashes of the voxels, which changes with any of them and comes back with an undo. */
  mark: number;
}
export type Census = Map<number, LabelCount>;

function hash(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  const again = Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39);
  return again ^ (again >>> 15);
}

/** Adds a run of voxels within one row, or with a negative sign takes it away. Boxes only grow. */
export function countRun(census: Census, id: number, first: Vec3, length: number, sign = 1): void {
  let count = census.get(id);
  if (!count) {
    count = { voxels: 0, sum: [0, 0, 0], box: { min: [...first], max: [...first] }, mark: 0 };
    census.set(id, count);
  }
  const { sum, box } = count;
  const { 0: i, 1: j, 2: k } = first;
  const voxels = sign * length;
  count.voxels += voxels;
  // A difference of two ends adds up alike however a row is cut into runs.
  const start = hash(j + (k << 16)) + i;
  count.mark = (count.mark + sign * (hash(start + length) - hash(start))) | 0;
  sum[0] += voxels * (i + (length - 1) / 2);
  sum[1] += voxels * j;
  sum[2] += voxels * k;
  for (let axis = 0; axis < 3; axis++) {
    const last = axis === 0 ? i + length - 1 : first[axis];
    if (first[axis] < box.min[axis]) box.min[axis] = first[axis];
    if (last > box.max[axis]) box.max[axis] = last;
  }
  if (count.voxels === 0) census.delete(id);
}

export function censusOf(grid: Grid, ids: LabelArray): Census {
  const census: Census = new Map();
  const [nx, ny] = grid.dims;
  const runs = runsOf(ids, nx);
  const first: Vec3 = [0, 0, 0];
  for (let n = 0; n < runs.starts.length; n++) {
    const row = (runs.starts[n] / nx) | 0;
    first[0] = runs.starts[n] - nx * row;
    first[1] = row % ny;
    first[2] = (row / ny) | 0;
    countRun(census, runs.ids[n], first, runs.lengths[n]);
  }
  return census;
}

export function centroidMm(grid: Grid, { sum, voxels }: LabelCount): Vec3 {
  const meanIndex = perAxis((axis) => sum[axis] / voxels);
  return transformPoint(grid.affine, meanIndex);
}

/** Several labels counted as one. Null if none of them has a voxel. */
export function countTogether(census: Census, ids: Iterable<number>): LabelCount | null {
  const counts = [...ids].flatMap((id) => census.get(id) ?? []);
  if (counts.length === 0) return null;
  return counts.reduce((a, b) => ({
    voxels: a.voxels + b.voxels,
    mark: (a.mark + b.mark) | 0,
    sum: perAxis((axis) => a.sum[axis] + b.sum[axis]),
    box: {
      min: perAxis((axis) => Math.min(a.box.min[axis], b.box.min[axis])),
      max: perAxis((axis) => Math.max(a.box.max[axis], b.box.max[axis])),
    },
  }));
}

/** It changes with any voxel's label, and comes back with an undo. */
export function markOfVoxels(census: Census): number {
  return [...census].reduce((sum, [id, { mark }]) => (sum + Math.imul(mark, 2 * id + 1)) | 0, 0);
}
