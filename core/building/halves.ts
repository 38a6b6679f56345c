import { voxelCount, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { capacityOf, newLabelArray, type LabelArray } from '../labels/atlas.ts';
import { countRun, type Census } from '../labels/census.ts';
import type { Side } from '../labels/mirror.ts';
import { applyPatch } from '../labels/patch.ts';
import { sidedRuns } from '../labels/pieces.ts';
import { runsOf } from '../labels/runs.ts';
import { offsetInWindow, patchOfWindow, windowOn, type Window } from '../labels/window.ts';

/** One hemisphere's labels and mask. All that lies across the midline is blank. */
export interface Half {
  side: Side;
  grid: Window;
  /** The steps change these in place. */
  ids: LabelArray;
  before: LabelArray;
  mask: Uint8Array;
}

/** The hemispheres that hold any label or any of the mask, each in its own box with a rim. */
export function halvesOf(
  whole: Grid,
  labels: LabelArray,
  inside: Uint8Array,
  midlineMm: number,
): Half[] {
  const sources = [labels, inside].map((voxels) =>
    sidedRuns(whole, runsOf(voxels, whole.dims[0]), midlineMm),
  );
  return (['left', 'right'] as const).flatMap((side) => {
    const census: Census = new Map();
    for (const [{ starts, lengths }, sides] of sources) {
      starts.forEach((start, n) => {
        if (sides[n] === side) countRun(census, 1, voxelOfOffset(whole, start), lengths[n]);
      });
    }
    const box = census.get(1)?.box;
    if (!box) return [];
    const grid = windowOn(whole, box, 0, 1);
    const ids = newLabelArray(voxelCount(grid), capacityOf(labels));
    const mask = new Uint8Array(ids.length);
    [ids, mask].forEach((target, which) => {
      const [runs, sides] = sources[which];
      runs.starts.forEach((start, n) => {
        if (sides[n] !== side) return;
        const at = offsetInWindow(grid, start);
        target.fill(runs.ids[n], at, at + runs.lengths[n]);
      });
    });
    return { side, grid, ids, before: ids.slice(), mask };
  });
}

/** A copy of the whole volume, with what has changed in its halves. */
export function joinHalves(labels: LabelArray, halves: readonly Half[]): LabelArray {
  return halves
    .map(({ grid, before, ids }) => patchOfWindow(grid, before, ids))
    .reduce(applyPatch, labels.slice());
}

/** How many voxels the mask has, and how many of them have no label. */
export function gapsIn({ ids, mask }: Pick<Half, 'ids' | 'mask'>): { all: number; empty: number } {
  let [all, empty] = [0, 0];
  for (let at = 0; at < mask.length; at++) {
    all += mask[at];
    if (ids[at] === 0) empty += mask[at];
  }
  return { all, empty };
}

/** A half whose mask is labelled less than this, against the other's, only caught some spill. */
const LEAST_COVERAGE = 0.1;

/** Sections are often drawn for one hemisphere. This is the other, if there is such a one. */
export function undrawnHalf(halves: readonly Half[]): Half | undefined {
  const shares = halves.map(gapsIn).map(({ all, empty }) => 1 - empty / all);
  return halves.find((_, n) => shares[n] < LEAST_COVERAGE * shares[1 - n]);
}
