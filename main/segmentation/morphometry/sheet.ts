import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import { Problem } from '../../../core/problem.ts';
import { heightsOver, openFaces, stepsToFaces, UNREACHED_MM, type Progress } from './marching.ts';
import { CORTEX, WHITE, type Ribbon } from './ribbon.ts';
import { smoothNormals } from './smoothing.ts';

/** The cortex that rests on white matter. Its voxels are numbered in array order. */
export interface Sheet extends Ribbon {
  heights: Float32Array;
  /** Each one's position in the box. */
  offsets: Int32Array;
  /** For each voxel of the box its number, or -1. */
  numbers: Int32Array;
  /** Six for each: the numbers across its faces, or -1. */
  around: Int32Array;
  /** Three for each: the unit vector away from its own bank's white matter, along the grid's axes. */
  normals: Float32Array;
}

/** A height with more CSF than this in its voxel says little of the way. */
export const CLEAR = 0.05;

/** The heights' gradient. On a ridge it is that of the nearer bank. */
function slopesOf(
  { grid, kinds, heights, outside, offsets }: Sheet,
  open: Uint8Array,
): Float32Array {
  const [sizeMm, steps] = [voxelSizeMm(grid), stepsToFaces(grid.dims)];
  const slopes = new Float32Array(3 * offsets.length);
  const rise = (at: number, face: number): number => {
    const next = at + steps[face];
    const counts = kinds[next] === WHITE || (kinds[next] === CORTEX && outside[next] <= CLEAR);
    return (open[at] >> face) & 1 && counts ? heights[next] - heights[at] : NaN;
  };
  offsets.forEach((at, n) => {
    for (let axis = 0; axis < 3; axis++) {
      const [back, on] = [-rise(at, 2 * axis), rise(at, 2 * axis + 1)];
      const steeper = Math.abs(back) > Math.abs(on) ? back : on;
      const both = back > 0 && on < 0 ? steeper : (back + on) / 2;
      slopes[3 * n + axis] = (Number.isNaN(both) ? back || on || 0 : both) / sizeMm[axis];
    }
    if (outside[at] <= CLEAR) return;
    const scale = 0.1 / (Math.hypot(slopes[3 * n], slopes[3 * n + 1], slopes[3 * n + 2]) || 1);
    for (let axis = 0; axis < 3; axis++) slopes[3 * n + axis] *= scale;
  });
  return slopes;
}

export function sheetOf(ribbon: Ribbon, onProgress: Progress): Sheet {
  const [{ grid, kinds }, heights] = [
    ribbon,
    heightsOver(ribbon, (part) => onProgress(0.7 * part)),
  ];
  const numbers = new Int32Array(kinds.length).fill(-1);
  let count = 0;
  for (let at = 0; at < kinds.length; at++)
    if (kinds[at] === CORTEX && heights[at] < UNREACHED_MM) numbers[at] = count++;
  if (count === 0) {
    throw new Problem(
      'None of its cortex touches white matter.',
      'Check which classes are grey and white.',
    );
  }
  const [open, steps] = [openFaces(grid.dims), stepsToFaces(grid.dims)];
  const [offsets, around] = [new Int32Array(count), new Int32Array(6 * count)];
  for (let at = 0; at < kinds.length; at++) {
    const n = numbers[at];
    if (n < 0) continue;
    offsets[n] = at;
    for (let face = 0; face < 6; face++)
      around[6 * n + face] = (open[at] >> face) & 1 ? numbers[at + steps[face]] : -1;
  }
  const normals = new Float32Array(3 * count);
  const sheet = { ...ribbon, heights, offsets, numbers, around, normals };
  smoothNormals(sheet, slopesOf(sheet, open), (part) => onProgress(0.7 + 0.3 * part));
  return sheet;
}
