import { AXES, type Vec3 } from '../geometry/affine.ts';

export function overlap(a: Uint8Array, b: Uint8Array): { jaccard: number; dice: number } {
  let [both, either] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    both += a[at] & b[at];
    either += a[at] | b[at];
  }
  return either > 0
    ? { jaccard: both / either, dice: (2 * both) / (both + either) }
    : { jaccard: 1, dice: 1 };
}

/** The lower envelope of parabolas along one axis (Felzenszwalb and Huttenlocher, 2012). */
function spread(squares: Float32Array, length: number, stride: number, stepMm: number): void {
  const [apexes, heights, starts] = [0, 1, 2].map(() => new Float64Array(length));
  for (let block = 0; block < squares.length; block += length * stride) {
    for (let first = block; first < block + stride; first++) {
      let last = -1;
      for (let n = 0; n < length; n++) {
        const height = squares[first + n * stride];
        if (height === Infinity) continue;
        const x = n * stepMm;
        let start = -Infinity;
        for (; last >= 0; last--) {
          start = (height - heights[last] + x * x - apexes[last] ** 2) / (2 * (x - apexes[last]));
          if (start > starts[last]) break;
        }
        apexes[++last] = x;
        heights[last] = height;
        starts[last] = start;
      }
      for (let n = 0, lowest = 0; n < length && last >= 0; n++) {
        while (lowest < last && starts[lowest + 1] < n * stepMm) lowest++;
        squares[first + n * stride] = heights[lowest] + (n * stepMm - apexes[lowest]) ** 2;
      }
    }
  }
}

function farthestSquared(from: Uint8Array, to: Uint8Array, dims: Vec3, voxelMm: Vec3): number {
  const squares = new Float32Array(to.length);
  for (let at = 0; at < to.length; at++) if (!to[at]) squares[at] = Infinity;
  const strides = [1, dims[0], dims[0] * dims[1]];
  for (const axis of AXES) spread(squares, dims[axis], strides[axis], voxelMm[axis]);
  let farthest = 0;
  for (let at = 0; at < from.length; at++) {
    if (from[at] && squares[at] > farthest) farthest = squares[at];
  }
  return farthest;
}

/** Between voxel centres, on a grid without shear. Infinite if only one of the sets is empty. */
export function hausdorffMm(a: Uint8Array, b: Uint8Array, dims: Vec3, voxelMm: Vec3): number {
  return Math.sqrt(
    Math.max(farthestSquared(a, b, dims, voxelMm), farthestSquared(b, a, dims, voxelMm)),
  );
}
