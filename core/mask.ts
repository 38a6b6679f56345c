import type { Box, Grid } from './geometry/grid.ts';
import type { LabelArray } from './labels/atlas.ts';
import { frameOf, newVolume, UNSCALED, VOXEL_ARRAYS, voxelTypeOf, type Volume } from './volume.ts';

/** 1 where the first frame holds a number other than 0. */
export function maskOf(volume: Volume): Uint8Array {
  const data = frameOf(volume, 0);
  const { slope, intercept } = volume.scale;
  const inside = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) {
    const value = data[at] * slope + intercept;
    if (value > 0 || value < 0) inside[at] = 1;
  }
  return inside;
}

/** A mask as a volume with another's geometry. */
export function maskVolume(
  { grid, header }: Pick<Volume, 'grid' | 'header'>,
  inside: LabelArray,
): Volume {
  return newVolume(grid, inside, { ...header, extraDims: [], intentCode: 0 });
}

/** The voxel indices that a mask spans. Its ends are crossed if it is empty. */
export function boxOfMask({ dims: [nx, ny, nz] }: Grid, inside: Uint8Array): Box {
  const box: Box = { min: [nx, ny, nz], max: [-1, -1, -1] };
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = inside.subarray(nx * (j + ny * k), nx * (j + ny * k + 1));
      const first = row.indexOf(1);
      if (first < 0) continue;
      box.min = [Math.min(box.min[0], first), Math.min(box.min[1], j), Math.min(box.min[2], k)];
      box.max = [Math.max(box.max[0], row.lastIndexOf(1)), Math.max(box.max[1], j), k];
    }
  }
  return box;
}

/** Every frame with 0 outside the mask, in the same voxel type where that can say 0. */
export function masked(volume: Volume, inside: LabelArray): Volume {
  const { grid, header, data, scale } = volume;
  const keepsType = scale.intercept === 0;
  const { slope, intercept } = keepsType ? UNSCALED : scale;
  const kept = new VOXEL_ARRAYS[keepsType ? voxelTypeOf(data) : 'float32'](data.length);
  for (let start = 0; start < data.length; start += inside.length) {
    for (let at = 0; at < inside.length; at++) {
      if (inside[at]) kept[start + at] = data[start + at] * slope + intercept;
    }
  }
  return { ...newVolume(grid, kept, header), scale: keepsType ? scale : UNSCALED };
}
