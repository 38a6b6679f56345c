import { AXES, compose, invert, perAxis } from '../geometry/affine.ts';
import { voxelCount, type Grid } from '../geometry/grid.ts';
import { VOXEL_ARRAYS, voxelTypeOf, type VoxelArray } from '../volume.ts';

/** Every frame on a grid whose voxel centres are among those of `from`, or continue them. */
export function copied<Data extends VoxelArray>(data: Data, from: Grid, to: Grid, fill = 0): Data {
  const toOld = compose(invert(from.affine), to.affine).map(Math.round);
  const strides = [1, from.dims[0], from.dims[0] * from.dims[1]];
  // What each index adds to the old offset. Beyond the old grid, enough to make any sum negative.
  const [ofI, ofJ, ofK] = AXES.map((axis) => {
    const along = perAxis((old) => toOld[4 * axis + old]).findIndex((step) => step !== 0);
    return Float64Array.from({ length: to.dims[axis] }, (_, n) => {
      const index = toOld[12 + along] + n * toOld[4 * axis + along];
      return index >= 0 && index < from.dims[along] ? index * strides[along] : -Infinity;
    });
  });
  const frames = data.length / voxelCount(from);
  const result = new VOXEL_ARRAYS[voxelTypeOf(data)](frames * voxelCount(to)) as Data;
  let at = 0;
  for (let start = 0; start < data.length; start += voxelCount(from)) {
    for (const slice of ofK) {
      for (const row of ofJ) {
        for (let i = 0; i < ofI.length; i++) {
          const old = start + slice + row + ofI[i];
          result[at++] = old < 0 ? fill : data[old];
        }
      }
    }
  }
  return result;
}
