import { AXES } from './affine.ts';
import { voxelSizeMm, type Grid } from './grid.ts';

/** The lower envelope of parabolas along one axis (Felzenszwalb and Huttenlocher, 2012). */
function spread(
  squares: Float32Array,
  sources: Int32Array | null,
  length: number,
  stride: number,
  stepMm: number,
  limit: number,
): void {
  const [heights, starts] = [new Float64Array(length), new Float64Array(length + 1)];
  const [apexes, carried] = [new Int32Array(length), new Int32Array(length)];
  const step2 = stepMm * stepMm;
  for (let block = 0; block < squares.length; block += length * stride) {
    for (let first = block; first < block + stride; first++) {
      let last = -1;
      for (let n = 0, at = first; n < length; n++, at += stride) {
        const square = squares[at];
        if (square === Infinity) continue;
        // Within a stretch of zeros, a voxel is the nearest to none but itself.
        if (
          square === 0 &&
          n > 0 &&
          n < length - 1 &&
          squares[at - stride] + squares[at + stride] === 0
        )
          continue;
        const height = square / step2 + n * n;
        let start = -Infinity;
        for (; last >= 0; last--) {
          start = (height - heights[last]) / (2 * (n - apexes[last]));
          if (start > starts[last]) break;
        }
        apexes[++last] = n;
        heights[last] = height;
        starts[last] = start;
        if (sources) carried[last] = sources[at];
      }
      if (last < 0) continue;
      starts[last + 1] = Infinity;
      for (let n = 0, at = first, lowest = 0; n < length; n++, at += stride) {
        if (squares[at] === 0) continue;
        while (starts[lowest + 1] < n) lowest++;
        const square = (heights[lowest] + n * (n - 2 * apexes[lowest])) * step2;
        squares[at] = square > limit ? Infinity : square;
        if (sources) sources[at] = carried[lowest];
      }
    }
  }
}

function transform(
  grid: Grid,
  squares: Float32Array,
  sources: Int32Array | null,
  withinMm: number,
): Float32Array {
  const [{ dims }, sizeMm] = [grid, voxelSizeMm(grid)];
  const limit = 1.001 * withinMm * withinMm;
  const strides = [1, dims[0], dims[0] * dims[1]];
  for (const axis of AXES) {
    if (dims[axis] > 1) spread(squares, sources, dims[axis], strides[axis], sizeMm[axis], limit);
  }
  return squares;
}

function seeded(mask: Uint8Array, value: 0 | 1): Float32Array {
  const squares = new Float32Array(mask.length);
  for (let at = 0; at < mask.length; at++) if (mask[at] !== value) squares[at] = Infinity;
  return squares;
}

/**
 * The squared millimetres from each voxel's centre to the nearest one whose mask holds `value`, or
 * infinity. It is exact on any grid without shear. Beyond `withinMm` it may be infinity, which is quicker.
 */
export function squaredDistances(
  grid: Grid,
  mask: Uint8Array,
  value: 0 | 1 = 1,
  withinMm = Infinity,
): Float32Array {
  return transform(grid, seeded(mask, value), null, withinMm);
}

/** The same to the mask's voxels, with the array position of the nearest. */
export function nearestVoxels(
  grid: Grid,
  mask: Uint8Array,
  withinMm = Infinity,
): { squares: Float32Array; sources: Int32Array } {
  const sources = new Int32Array(mask.length);
  for (let at = 0; at < mask.length; at++) sources[at] = at;
  return { squares: transform(grid, seeded(mask, 1), sources, withinMm), sources };
}
