import { voxelOfOffset, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';

/** The potential on the two surfaces (Reveley et al. 2017, step 4). */
const [WHITE, PIAL] = [-1, 1];
const RELAXATION = 1.7;
const TOLERANCE = 1e-4;
const MOST_SWEEPS = 500;

/** Laplace's equation solved in the cortex. Its voxels are numbered in array order. */
export interface Potential {
  /** Each cortical voxel's array position. */
  offsets: Int32Array;
  /** For each voxel of the grid its number, or -1. */
  numbers: Int32Array;
  values: Float32Array;
  /** Three for each: the change per millimetre along the grid's axes. */
  slopes: Float32Array;
}

function numbered(cortex: Uint8Array): Pick<Potential, 'offsets' | 'numbers'> {
  const numbers = new Int32Array(cortex.length).fill(-1);
  let count = 0;
  for (let at = 0; at < cortex.length; at++) if (cortex[at]) numbers[at] = count++;
  const offsets = new Int32Array(count);
  for (let at = 0; at < cortex.length; at++) if (cortex[at]) offsets[numbers[at]] = at;
  return { offsets, numbers };
}

/**
 * The surfaces are the faces that the cortex shares with white matter, and with anything else.
 * The grid's own faces are neither: nothing flows through them.
 */
export function solveLaplace(grid: Grid, cortex: Uint8Array, white: LabelArray): Potential {
  const { offsets, numbers } = numbered(cortex);
  const [count, { dims }, sizeMm] = [offsets.length, grid, voxelSizeMm(grid)];
  const strides = [1, dims[0], dims[0] * dims[1]];
  const [wx, wy, wz] = sizeMm.map((mm) => mm ** -2);
  // A surface is half as far as a neighbour, so it weighs double. Three more values stand for
  // the surfaces at that weight, and for the grid's faces at none.
  const [atWhite, atPial, atFace] = [count, count + 1, count + 2];
  const values = new Float32Array(count + 3);
  values.set([2 * WHITE, 2 * PIAL], atWhite);
  const [around, shares] = [new Int32Array(6 * count), new Float32Array(count)];
  offsets.forEach((at, n) => {
    const voxel = voxelOfOffset(grid, at);
    let total = 0;
    for (let face = 0; face < 6; face++) {
      const [axis, sign] = [face >> 1, face & 1 ? 1 : -1];
      const next = at + sign * strides[axis];
      const isFace = voxel[axis] + sign < 0 || voxel[axis] + sign >= dims[axis];
      const other = isFace ? atFace : cortex[next] ? numbers[next] : white[next] ? atWhite : atPial;
      around[6 * n + face] = other;
      total += (other < count ? 1 : isFace ? 0 : 2) / sizeMm[axis] ** 2;
    }
    shares[n] = total && 1 / total;
  });

  for (let sweep = 0, most = Infinity; most > TOLERANCE && sweep < MOST_SWEEPS; sweep++) {
    most = 0;
    for (let n = 0, m = 0; n < count; n++, m += 6) {
      const sum =
        wx * (values[around[m]] + values[around[m + 1]]) +
        wy * (values[around[m + 2]] + values[around[m + 3]]) +
        wz * (values[around[m + 4]] + values[around[m + 5]]);
      const change = sum * shares[n] - values[n];
      values[n] += RELAXATION * change;
      most = Math.max(most, Math.abs(change));
    }
  }

  const rise = (n: number, other: number): number =>
    other === atFace ? 0 : values[other] - (other < count ? 1 : 2) * values[n];
  const slopes = new Float32Array(3 * count);
  for (let m = 0; m < slopes.length; m++) {
    const n = Math.floor(m / 3);
    slopes[m] = (rise(n, around[2 * m + 1]) - rise(n, around[2 * m])) / (2 * sizeMm[m % 3]);
  }
  return { offsets, numbers, values: values.subarray(0, count), slopes };
}
