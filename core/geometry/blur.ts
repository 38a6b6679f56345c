import { AXES } from './affine.ts';
import { voxelSizeMm, type Grid } from './grid.ts';

/** The Gaussian is cut off at this many standard deviations. */
export const BLUR_REACH = 3;

/** A Gaussian filter along the array's axes. Beyond the grid, the last voxel repeats. */
export function blurred(grid: Grid, values: ArrayLike<number>, sigmaMm: number): Float32Array {
  const [{ dims }, sizeMm, result] = [grid, voxelSizeMm(grid), new Float32Array(values)];
  for (const axis of AXES) {
    const [length, stride] = [dims[axis], [1, dims[0], dims[0] * dims[1]][axis]];
    const sigma = sigmaMm / sizeMm[axis];
    const reach = Math.round(BLUR_REACH * sigma);
    if (reach === 0) continue;
    const bell = Float64Array.from({ length: reach + 1 }, (_, n) =>
      Math.exp(-0.5 * (n / sigma) ** 2),
    );
    const total = 2 * bell.reduce((sum, weight) => sum + weight) - 1;
    const line = new Float32Array(length + 2 * reach);
    for (let block = 0; block < result.length; block += length * stride) {
      for (let first = block; first < block + stride; first++) {
        let [from, to] = [length, -1];
        for (let n = 0; n < length; n++) {
          if ((line[reach + n] = result[first + n * stride]) === 0) continue;
          if (n < from) from = n;
          to = n;
        }
        if (to < 0) continue;
        line.fill(line[reach], 0, reach).fill(line[reach + length - 1], reach + length);
        for (let n = Math.max(0, from - reach); n <= Math.min(length - 1, to + reach); n++) {
          let sum = line[reach + n];
          for (let d = 1; d <= reach; d++)
            sum += bell[d] * (line[reach + n - d] + line[reach + n + d]);
          result[first + n * stride] = sum / total;
        }
      }
    }
  }
  return result;
}
