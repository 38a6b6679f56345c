import { column, compose, invert, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { capacityOf, newLabelArray, type LabelArray } from './atlas.ts';
import { runsOf } from './runs.ts';

/** The same voxels in the storage order of `to`, which must have the same voxel centres. */
export function reordered(ids: LabelArray, from: Grid, to: Grid): LabelArray {
  const carry = compose(invert(to.affine), from.affine).map(Math.round);
  const offsetOf = ([i, j, k]: Vec3): number => i + to.dims[0] * (j + to.dims[1] * k);
  const [runs, step] = [runsOf(ids, from.dims[0]), offsetOf(column(carry, 0))];
  const result = newLabelArray(ids.length, capacityOf(ids));
  runs.starts.forEach((start, n) => {
    const first = offsetOf(transformPoint(carry, voxelOfOffset(from, start)));
    for (let m = 0; m < runs.lengths[n]; m++) result[first + m * step] = runs.ids[n];
  });
  return result;
}
