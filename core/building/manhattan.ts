import { AXES } from '../geometry/affine.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import type { Half } from './halves.ts';

/** Whole micrometres add up exactly, so a tie is a tie in every voxel order. */
const STEPS_PER_MM = 1000;
const FAR = 2 ** 30;

/**
 * Reveley et al. (2017), step 3: each empty voxel of the mask takes the nearest label in the mask,
 * by Manhattan distance along the grid's axes. A tie goes to the lowest id.
 */
export function fillByManhattan({ grid, ids, mask }: Half, mayGrow: (id: number) => boolean): void {
  const nearest = ids.slice();
  const distances = new Int32Array(ids.length).fill(FAR);
  for (let at = 0; at < ids.length; at++) {
    if (mask[at] && ids[at] && mayGrow(ids[at])) distances[at] = 0;
  }
  const offer = (from: number, to: number, step: number): void => {
    const distance = distances[from] + step;
    if (distance < distances[to] || (distance === distances[to] && nearest[from] < nearest[to])) {
      distances[to] = distance;
      nearest[to] = nearest[from];
    }
  };
  const [{ dims }, sizeMm] = [grid, voxelSizeMm(grid)];
  for (const axis of AXES) {
    const stride = [1, dims[0], dims[0] * dims[1]][axis];
    const [block, step] = [stride * dims[axis], Math.round(STEPS_PER_MM * sizeMm[axis])];
    for (let first = 0; first < ids.length; first += block) {
      for (let at = first + stride; at < first + block; at++) offer(at - stride, at, step);
      for (let at = first + block - stride - 1; at >= first; at--) offer(at + stride, at, step);
    }
  }
  for (let at = 0; at < ids.length; at++) {
    if (mask[at] && ids[at] === 0 && distances[at] < FAR) ids[at] = nearest[at];
  }
}
