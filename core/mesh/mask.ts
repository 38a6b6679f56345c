import { compose, perAxis, scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, type Box, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';

export interface Mask {
  grid: Grid;
  inside: Uint8Array;
}

/** An empty mask for a box of voxels, with a rim that lets a surface close, and rows of whole words. */
export function maskAround(grid: Grid, { min, max }: Box): Mask & { corner: Vec3 } {
  const corner = perAxis((axis) => min[axis] - 1);
  const dims = perAxis((axis) => max[axis] - min[axis] + 3);
  dims[0] = 4 * Math.ceil(dims[0] / 4);
  const cropped = { dims, affine: compose(grid.affine, scaleAndShift([1, 1, 1], corner)) };
  return { grid: cropped, inside: new Uint8Array(voxelCount(cropped)), corner };
}

/** The voxels of a box whose value passes a test. */
export function maskOfValues(
  grid: Grid,
  values: ArrayLike<number>,
  passes: (value: number) => boolean,
  box: Box,
): Mask {
  const [{ min, max }, { grid: cropped, inside, corner }] = [box, maskAround(grid, box)];
  const { dims } = cropped;
  let [last, held] = [0, +passes(0)];
  for (let k = min[2]; k <= max[2]; k++) {
    for (let j = min[1]; j <= max[1]; j++) {
      const from = grid.dims[0] * (j + grid.dims[1] * k);
      const to = dims[0] * (j - corner[1] + dims[1] * (k - corner[2])) - corner[0];
      for (let i = min[0]; i <= max[0]; i++) {
        if (values[from + i] !== last) held = +passes((last = values[from + i]));
        if (held) inside[to + i] = 1;
      }
    }
  }
  return { grid: cropped, inside };
}

export function maskOfLabels(
  grid: Grid,
  ids: LabelArray,
  chosen: ReadonlySet<number>,
  box: Box,
): Mask {
  return maskOfValues(grid, ids, (id) => chosen.has(id), box);
}
