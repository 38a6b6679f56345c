import { transformPoint, type Affine, type Vec3 } from './geometry/affine.ts';
import { boxAround, type Box } from './geometry/grid.ts';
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

/** The box around a mask's voxel indices, or around where `affine` takes them. Null if it is empty. */
export function boxOfMask([nx, ny]: Vec3, inside: LabelArray, affine?: Affine): Box | null {
  let box: Box | null = null;
  for (let row = 0; row * nx < inside.length; row++) {
    const voxels = inside.subarray(row * nx, (row + 1) * nx);
    const first = voxels.indexOf(1);
    if (first < 0) continue;
    const ends = [first, voxels.lastIndexOf(1)].map((i): Vec3 => [
      i,
      row % ny,
      Math.floor(row / ny),
    ]);
    const points = affine ? ends.map((end) => transformPoint(affine, end)) : ends;
    box = boxAround(box ? [box.min, box.max, ...points] : points);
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

export function where(length: number, holds: (at: number) => boolean): Uint8Array {
  const mask = new Uint8Array(length);
  for (let at = 0; at < length; at++) if (holds(at)) mask[at] = 1;
  return mask;
}
