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
}
export type Census = Map<number, LabelCount>;

/** Adds a run of voxels within one row, or with a negative sign takes it away. Boxes only grow. */
export function countRun(census: Census, id: number, first: Vec3, length: number, sign = 1): void {
  let count = census.get(id);
  if (!count) {
    count = { voxels: 0, sum: [0, 0, 0], box: { min: [...first], max: [...first] } };
    census.set(id, count);
  }
  count.voxels += sign * length;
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
    sum: perAxis((axis) => a.sum[axis] + b.sum[axis]),
    box: {
      min: perAxis((axis) => Math.min(a.box.min[axis], b.box.min[axis])),
      max: perAxis((axis) => Math.max(a.box.max[axis], b.box.max[axis])),
    },
  }));
}
