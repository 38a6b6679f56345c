import { compose, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { voxelCount, type Box, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';

export interface Mask {
  grid: Grid;
  inside: Uint8Array;
}

/** Cuts the given labels out of a box of voxels, with an empty rim that lets a surface close. */
export function maskOfLabels(
  grid: Grid,
  ids: LabelArray,
  chosen: ReadonlySet<number>,
  { min, max }: Box,
): Mask {
  const corner = perAxis((axis) => min[axis] - 1);
  const dims = perAxis((axis) => max[axis] - min[axis] + 3);
  const cropped = { dims, affine: compose(grid.affine, scaleAndShift([1, 1, 1], corner)) };
  const inside = new Uint8Array(voxelCount(cropped));
  let [lastId, value] = [0, 0];
  for (let k = min[2]; k <= max[2]; k++) {
    for (let j = min[1]; j <= max[1]; j++) {
      const from = grid.dims[0] * (j + grid.dims[1] * k);
      const to = dims[0] * (j - corner[1] + dims[1] * (k - corner[2])) - corner[0];
      for (let i = min[0]; i <= max[0]; i++) {
        if (ids[from + i] !== lastId) [lastId, value] = [ids[from + i], +chosen.has(ids[from + i])];
        inside[to + i] = value;
      }
    }
  }
  return { grid: cropped, inside };
}
