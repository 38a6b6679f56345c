import { compose, perAxis, scaleAndShift, type Vec3 } from '../../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../../../core/geometry/grid.ts';
import type { Image } from '../../../native/sampling.ts';

/** One number for each block of about so many voxels. `measure` gets its first voxel and the end of each axis. */
export function perBlock(
  { dims, affine }: Grid,
  voxels: Vec3,
  measure: (first: Vec3, end: Vec3) => number,
): Image {
  const counts = perAxis((a) => Math.max(1, Math.round(dims[a] / Math.max(1, voxels[a]))));
  const sides = perAxis((a) => dims[a] / counts[a]);
  const middle = perAxis((a) => (sides[a] - 1) / 2);
  const grid = { dims: counts, affine: compose(affine, scaleAndShift(sides, middle)) };
  const values = new Float32Array(voxelCount(grid)).map((_, at) => {
    const block = voxelOfOffset(grid, at);
    const corner = (far: number): Vec3 => perAxis((a) => Math.round((block[a] + far) * sides[a]));
    return measure(corner(0), corner(1));
  });
  return { grid, values };
}

/** Sorts the values. */
export function middleOf(values: Float32Array): number {
  return values.sort()[values.length >> 1] ?? NaN;
}
