import { AXES, type Vec3 } from '../../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../../core/geometry/grid.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Context } from '../../../native/control.ts';
import { filterByTaps, type Image } from '../../../native/sampling.ts';
import { tapsAround } from '../../registration/pyramid.ts';
import { middleOf, perBlock } from './blocks.ts';

const BLOCK: Vec3 = [16, 16, 16];
/** Of a block's 512 cubes. */
const FEWEST_CUBES = 24;
/** In variances: the squared slope that noise alone gives to one cube in twenty. */
const STEEP = 8 * 7.8;
/** In sigmas: below this a weak signal cannot be told from more noise, so air does not count. */
const FAINT = 1.9;
/** The median size of a standard normal number. */
const MEDIAN_SIZE = 0.6745;
/** Koay and Basser (2006): a Rician's mean and its standard deviation, both over sigma. */
const RICIAN = [
  [1.253, 0.655],
  [1.549, 0.776],
  [1.875, 0.857],
  [2.272, 0.914],
  [3.173, 0.967],
  [5.101, 0.99],
  [20, 1],
];

function spreadAt(mean: number): number {
  const next = RICIAN.findIndex(([each]) => each > mean);
  if (next <= 0) return next < 0 ? 1 : RICIAN[0][1];
  const [[x0, y0], [x1, y1]] = [RICIAN[next - 1], RICIAN[next]];
  return y0 + ((y1 - y0) * (mean - x0)) / (x1 - x0);
}

/** Coupé et al. (2010): the finest diagonal Haar wavelet holds little but noise, away from edges. */
function noiseIn({ grid, values }: Image, inside: Uint8Array, first: Vec3, end: Vec3): number {
  const [nx, ny] = grid.dims;
  const corners = [0, 1, nx, nx + 1].flatMap((step) => [step, step + nx * ny]);
  const cubes: { mean: number; slope: number; detail: number }[] = [];
  for (let k = first[2]; k + 1 < end[2]; k += 2) {
    for (let j = first[1]; j + 1 < end[1]; j += 2) {
      for (let i = first[0]; i + 1 < end[0]; i += 2) {
        const at = i + nx * (j + ny * k);
        let [sum, x, y, z, detail, n] = [0, 0, 0, 0, 0, 0];
        for (; n < 8 && inside[at + corners[n]]; n++) {
          const value = values[at + corners[n]];
          sum += value;
          x += n & 2 ? value : -value;
          y += n & 4 ? value : -value;
          z += n & 1 ? value : -value;
          detail += (n ^ (n >> 1) ^ (n >> 2)) & 1 ? value : -value;
        }
        if (n === 8) cubes.push({ mean: sum / 8, slope: x * x + y * y + z * z, detail });
      }
    }
  }
  if (cubes.length < FEWEST_CUBES) return NaN;
  let sigma = 0;
  for (let round = 0; round < 3; round++) {
    const flat = round ? cubes.filter(({ slope }) => slope <= STEEP * sigma * sigma) : cubes;
    // On a slope without noise, every cube is steep.
    if (flat.length < FEWEST_CUBES) break;
    const sizes = flat.map(({ mean, detail }) => Math.abs(detail) / spreadAt(mean / sigma));
    sigma = middleOf(new Float32Array(sizes)) / (MEDIAN_SIZE * Math.sqrt(8));
  }
  return middleOf(new Float32Array(cubes.map(({ mean }) => mean))) > FAINT * sigma ? sigma : NaN;
}

/** Averages each voxel's nearest blocks. */
function spreadOver(grid: Grid, blocks: Image, context: Context): Float32Array {
  const taps = AXES.map((a) => {
    const [voxels, count] = [grid.dims[a], blocks.grid.dims[a]];
    const centres = Array.from({ length: voxels }, (_, n) => ((n + 0.5) * count) / voxels - 0.5);
    return tapsAround(centres, count, 2, (distance) => Math.max(0, 2 - distance));
  });
  const result = new Float32Array(voxelCount(grid));
  filterByTaps(blocks.grid.dims, blocks.values, taps, result, context);
  return result;
}

/**
 * The sigma of Rician noise, as a whole and at each voxel: a scanner that evens out its coil's shading
 * makes the noise uneven. It needs no air around the subject. With too few voxels it is 0.
 */
export function estimateNoise(
  image: Image,
  inside: Uint8Array,
  context: Context,
): { sigma: number; sigmas: Float32Array } {
  const blocks = perBlock(image.grid, BLOCK, (first, end) => noiseIn(image, inside, first, end));
  const sigma = quantile(blocks.values, 0.5);
  const values = blocks.values.map((own) => (own >= 0 ? own : sigma));
  return { sigma, sigmas: spreadOver(image.grid, { grid: blocks.grid, values }, context) };
}
