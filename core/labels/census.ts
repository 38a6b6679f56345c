import { AXES, perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelOfOffset, type Box, type Grid } from '../geometry/grid.ts';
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
  count.voxels += sign * length;
  // A difference of two ends adds up alike however a row is cut into runs.
  const start = hash(first[1] + (first[2] << 16)) + first[0];
  count.mark = (count.mark + sign * (hash(start + length) - hash(start))) | 0;
  for (const axis of AXES) {
    const last = first[axis] + (axis === 0 ? length - 1 : 0);
    count.sum[axis] += (sign * length * (first[axis] + last)) / 2;
    count.box.min[axis] = Math.min(count.box.min[axis], first[axis]);
    count.box.max[axis] = Math.max(count.box.max[axis], last);
  }
  if (count.voxels === 0) census.delete(id);
}

export function censusOf(grid: Grid, ids: LabelArray): Census {
  const census: Census = new Map();
  const runs = runsOf(ids, grid.dims[0]);
  for (let n = 0; n < runs.starts.length; n++) {
    countRun(census, runs.ids[n], voxelOfOffset(grid, runs.starts[n]), runs.lengths[n]);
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
