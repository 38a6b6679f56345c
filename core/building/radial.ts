import { voxelOfOffset, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import type { Half } from './halves.ts';
import { solveLaplace, type Potential } from './laplace.ts';

/** About twice the thickest cortex of a macaque. A longer path runs along the sheet, not across. */
const LONGEST_PATH_MM = 8;
const STEP_VOXELS = 0.5;

/** Turns each slope, in place, into a step of one length in voxel indices. */
function stepsOf(grid: Grid, { slopes }: Potential, stepMm: number): Float32Array {
  const sizeMm = voxelSizeMm(grid);
  for (let m = 0; m < slopes.length; m += 3) {
    const scale = stepMm / (Math.hypot(slopes[m], slopes[m + 1], slopes[m + 2]) || Infinity);
    for (let axis = 0; axis < 3; axis++) slopes[m + axis] *= scale / sizeMm[axis];
  }
  return slopes;
}

/**
 * Reveley et al. (2017), step 4: each labelled voxel of the cortex takes the label that holds most
 * of the radial path through its centre. Its own wins a tie, and otherwise the lowest id does. It
 * stays as it is unless the path leads from white matter to the pial surface. Counts the
 * labelled voxels, and those that had such a path.
 */
export function voteRadially(
  { grid, ids, mask }: Half,
  white: LabelArray,
  takesPart: (id: number) => boolean,
): { all: number; voted: number } {
  const [nx, ny, nz] = grid.dims;
  const potential = solveLaplace(grid, mask, white);
  const { offsets, numbers } = potential;
  const stepMm = STEP_VOXELS * Math.min(...voxelSizeMm(grid));
  const [steps, mostSteps] = [stepsOf(grid, potential, stepMm), LONGEST_PATH_MM / stepMm];
  const before = Uint32Array.from(offsets, (at) => (takesPart(ids[at]) ? ids[at] : 0));
  const [candidates, votes] = [0, 1].map(() => new Uint32Array(Math.ceil(mostSteps) + 2));
  let [seen, taken, all, voted] = [0, 0, 0, 0];

  /** Counts the labels on the way. Gives the array position outside the cortex that it ends at, or -1. */
  function follow(start: number, sign: number): number {
    let [x, y, z] = voxelOfOffset(grid, offsets[start]);
    for (let n = start; taken < mostSteps; taken++) {
      x += sign * steps[3 * n];
      y += sign * steps[3 * n + 1];
      z += sign * steps[3 * n + 2];
      if (x < -0.5 || y < -0.5 || z < -0.5) break;
      if (x >= nx - 0.5 || y >= ny - 0.5 || z >= nz - 0.5) break;
      const at = ((x + 0.5) | 0) + nx * (((y + 0.5) | 0) + ny * ((z + 0.5) | 0));
      n = numbers[at];
      if (n < 0) return at;
      if (before[n] === 0) continue;
      let place = 0;
      while (place < seen && candidates[place] !== before[n]) place++;
      if (place === seen) [candidates[seen], votes[seen++]] = [before[n], 0];
      votes[place]++;
    }
    return -1;
  }

  for (let n = 0; n < offsets.length; n++) {
    if (before[n] === 0) continue;
    all++;
    [candidates[0], votes[0], seen, taken] = [before[n], 1, 1, 0];
    const [inner, outer] = [follow(n, -1), follow(n, 1)];
    if (inner < 0 || outer < 0 || !white[inner] || white[outer]) continue;
    let best = 0;
    for (let place = 1; place < seen; place++) {
      const lead = votes[place] - votes[best];
      if (lead > 0 || (lead === 0 && best > 0 && candidates[place] < candidates[best]))
        best = place;
    }
    ids[offsets[n]] = candidates[best];
    voted++;
  }
  return { all, voted };
}
