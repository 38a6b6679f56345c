import { compose, invert, perAxis, scaleAndShift, type Vec3 } from '../geometry/affine.ts';
import { transformBox, voxelCount, voxelOfOffset, type Box, type Grid } from '../geometry/grid.ts';
import { capacityOf, newLabelArray, type LabelArray } from './atlas.ts';
import { countRun, type Census } from './census.ts';
import { appendRun, diffLabels, forEachRowRun, type Patch } from './patch.ts';
import { runsOf } from './runs.ts';

/** A box of a grid's voxels as a grid of its own, so that work costs the box and not the volume. */
export interface Window extends Grid {
  whole: Grid;
  corner: Vec3;
}

/** The box of voxel indices, widened by at least that many millimetres and voxels, within the grid. */
export function windowOn(whole: Grid, box: Box, marginMm = 0, marginVoxels = 0): Window {
  const m = invert(whole.affine);
  const margin = perAxis((a) => marginMm * Math.hypot(m[a], m[4 + a], m[8 + a]) + marginVoxels);
  const within = (index: number, a: number): number => Math.max(0, Math.min(whole.dims[a], index));
  const corner = perAxis((a) => within(Math.floor(box.min[a] - margin[a]), a));
  const dims = perAxis((a) => within(Math.ceil(box.max[a] + margin[a]) + 1, a) - corner[a]);
  return { whole, corner, dims, affine: compose(whole.affine, scaleAndShift([1, 1, 1], corner)) };
}

export function windowOnWorld(whole: Grid, boxMm: Box, marginMm = 0): Window {
  return windowOn(whole, transformBox(invert(whole.affine), boxMm), marginMm);
}

/** The position in the whole grid's array of a position in the window's. */
export function offsetInWhole({ dims: [nx, ny], corner, whole }: Window, at: number): number {
  const row = Math.floor(at / nx);
  const k = Math.floor(row / ny);
  const wholeRow = corner[1] + row - k * ny + whole.dims[1] * (corner[2] + k);
  return corner[0] + at - row * nx + whole.dims[0] * wholeRow;
}

/** The reverse, for a voxel that lies in the window. */
export function offsetInWindow({ dims: [nx, ny], corner, whole }: Window, at: number): number {
  const [i, j, k] = voxelOfOffset(whole, at);
  return i - corner[0] + nx * (j - corner[1] + ny * (k - corner[2]));
}

/** The box around a patch's voxel indices. Null if it is empty. */
export function boxOfPatch(grid: Grid, patch: Patch): Box | null {
  const census: Census = new Map();
  const [nx] = grid.dims;
  forEachRowRun(patch, nx, nx, (start, length) =>
    countRun(census, 1, voxelOfOffset(grid, start), length),
  );
  return census.get(1)?.box ?? null;
}

/** A copy of the window's ids, wide enough to hold `largestId` too. */
export function idsIn(window: Window, ids: LabelArray, largestId = 0): LabelArray {
  const cut = newLabelArray(voxelCount(window), Math.max(largestId, capacityOf(ids)));
  const [nx] = window.dims;
  for (let at = 0; at < cut.length; at += nx) {
    const from = offsetInWhole(window, at);
    cut.set(ids.subarray(from, from + nx), at);
  }
  return cut;
}

export function maskWhere(ids: LabelArray, holds: (id: number) => boolean): Uint8Array {
  const mask = new Uint8Array(ids.length);
  let [last, value] = [0, +holds(0)];
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] !== last) value = +holds((last = ids[at]));
    mask[at] = value;
  }
  return mask;
}

/** The change between two states of a window, as a patch of the whole grid. */
export function patchOfWindow(window: Window, before: LabelArray, after: LabelArray): Patch {
  const runs: number[] = [];
  const [nx] = window.dims;
  forEachRowRun(diffLabels(before, after), nx, nx, (start, length, from, to) =>
    appendRun(runs, offsetInWhole(window, start), length, from, to),
  );
  return Uint32Array.from(runs);
}

/** The wish to give an id to every voxel of a window's mask, those that have it already too. */
export function patchOfMask(window: Window, ids: LabelArray, mask: Uint8Array, id: number): Patch {
  const runs: number[] = [];
  const { starts, lengths } = runsOf(mask, window.dims[0]);
  starts.forEach((start, n) => {
    const first = offsetInWhole(window, start);
    for (let from = first, at = first + 1, end = first + lengths[n]; at <= end; at++) {
      if (at < end && ids[at] === ids[from]) continue;
      appendRun(runs, from, at - from, ids[from], id);
      from = at;
    }
  });
  return Uint32Array.from(runs);
}
