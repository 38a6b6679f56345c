import { AXES, perAxis } from '../geometry/affine.ts';
import { voxelCount, type Box } from '../geometry/grid.ts';
import { contentOf, type Voxels } from './content.ts';

/** Noise lifts a few voxels of every slice above the background. */
const NOISY_SHARE = 0.005;

/** The box of the slices in which more than a share of the voxels count, in any frame. */
function boxWhere(voxels: Voxels, counts: (value: number) => boolean, share: number): Box | null {
  const { grid, data } = voxels;
  const { slope, intercept } = voxels.scale;
  const [nx, ny, nz] = grid.dims;
  const tallies = grid.dims.map((size) => new Float64Array(size));
  const [ofI, ofJ, ofK] = tallies;
  for (let row = 0, at = 0; at < data.length; row++) {
    let found = 0;
    for (let i = 0; i < nx; i++, at++) {
      if (!counts(data[at] * slope + intercept)) continue;
      ofI[i]++;
      found++;
    }
    ofJ[row % ny] += found;
    ofK[Math.floor(row / ny) % nz] += found;
  }
  const holds = AXES.map((a) => (count: number) => count > (share * data.length) / grid.dims[a]);
  const min = perAxis((a) => tallies[a].findIndex(holds[a]));
  return min.includes(-1) ? null : { min, max: perAxis((a) => tallies[a].findLastIndex(holds[a])) };
}

/** Around every voxel that is neither 0 nor missing. */
export function filledBox(voxels: Voxels): Box | null {
  return boxWhere(voxels, (value) => value !== 0 && Number.isFinite(value), 0);
}

/** That box, or where a background of noise or air fills the grid, the box of what stands out. */
export function headBox(voxels: Voxels): Box | null {
  const filled = filledBox(voxels);
  if (!filled) return null;
  const kept = AXES.reduce<number>((n, a) => n * (filled.max[a] - filled.min[a] + 1), 1);
  const content = kept > 0.9 * voxelCount(voxels.grid) && contentOf(voxels);
  if (!content || (content.isPatchy && content.threshold === 0)) return filled;
  const { threshold } = content;
  return boxWhere(voxels, (value) => value > threshold && value < Infinity, NOISY_SHARE) ?? filled;
}
