import { copyToHold, capacityOf, type LabelArray } from './atlas.ts';
import { runsOf, wordsOf } from './runs.ts';

/**
 * A change of voxels that carries its own inverse: four numbers for each run (start, length, id
 * before, id after), in array order and never overlapping.
 */
export type Patch = Uint32Array;

export type RunVisitor = (start: number, length: number, before: number, after: number) => void;

export function forEachRun(patch: Patch, visit: RunVisitor): void {
  for (let n = 0; n < patch.length; n += 4)
    visit(patch[n], patch[n + 1], patch[n + 2], patch[n + 3]);
}

/** Adds a run to a patch under construction, joining it to the one before where it can. */
export function appendRun(
  runs: number[],
  start: number,
  length: number,
  before: number,
  after: number,
): void {
  const n = runs.length - 4;
  const joins =
    n >= 0 && runs[n] + runs[n + 1] === start && runs[n + 2] === before && runs[n + 3] === after;
  if (joins) runs[n + 1] += length;
  else runs.push(start, length, before, after);
}

function nextDifferentWord(a: Int32Array, b: Int32Array, from: number): number {
  let word = from;
  while (word < a.length && a[word] === b[word]) word++;
  return word;
}

export function diffLabels(before: LabelArray, after: LabelArray): Patch {
  const [wordsBefore, wordsAfter] = [wordsOf(before), wordsOf(after)];
  const comparable =
    before.BYTES_PER_ELEMENT === after.BYTES_PER_ELEMENT &&
    wordsBefore.length === wordsAfter.length;
  const perWord = 4 / before.BYTES_PER_ELEMENT;
  const runs: number[] = [];
  for (let at = 0; at < before.length; at++) {
    if (before[at] !== after[at]) appendRun(runs, at, 1, before[at], after[at]);
    else if (comparable) {
      const word = nextDifferentWord(wordsBefore, wordsAfter, Math.floor(at / perWord));
      at = Math.max(at, word * perWord - 1);
    }
  }
  return Uint32Array.from(runs);
}

/** The patch that empties every voxel of the given labels. */
export function clearingPatch(ids: LabelArray, cleared: ReadonlySet<number>): Patch {
  const all = runsOf(ids, ids.length);
  const runs: number[] = [];
  all.ids.forEach((id, n) => {
    if (cleared.has(id)) appendRun(runs, all.starts[n], all.lengths[n], id, 0);
  });
  return Uint32Array.from(runs);
}

export function invertPatch(patch: Patch): Patch {
  const inverse = patch.slice();
  for (let n = 0; n < patch.length; n += 4) {
    inverse[n + 2] = patch[n + 3];
    inverse[n + 3] = patch[n + 2];
  }
  return inverse;
}

/** Applies a patch in place, or to a wider copy if an id would not fit. Returns the array used. */
export function applyPatch(ids: LabelArray, patch: Patch): LabelArray {
  let target = ids;
  forEachRun(patch, (start, length, _before, after) => {
    if (after > capacityOf(target)) target = copyToHold(target, after);
    target.fill(after, start, start + length);
  });
  return target;
}

export function changedVoxels(patch: Patch): number {
  let total = 0;
  forEachRun(patch, (_start, length) => (total += length));
  return total;
}

/** Visits a patch's runs cut so that none crosses a row's end or a multiple of `span` within it. */
export function forEachRowRun(
  patch: Patch,
  rowLength: number,
  span: number,
  visit: RunVisitor,
): void {
  forEachRun(patch, (start, length, before, after) => {
    for (let at = start; at < start + length;) {
      const i = at % rowLength;
      const piece = Math.min(start + length - at, rowLength - i, span - (i % span));
      visit(at, piece, before, after);
      at += piece;
    }
  });
}

function mergeTwo(first: Patch, second: Patch): Patch {
  const runs: number[] = [];
  let n = 0;
  let done = 0;
  const passFirst = (): void => {
    appendRun(runs, first[n], first[n + 1], first[n + 2], first[n + 3]);
    done = first[n] + first[n + 1];
    n += 4;
  };
  forEachRun(second, (start, length, before, after) => {
    for (const end = start + length; Math.max(start, done) < end;) {
      const at = Math.max(start, done);
      if (n < first.length && first[n] <= at) passFirst();
      else {
        done = Math.min(end, n < first.length ? first[n] : end);
        appendRun(runs, at, done - at, before, after);
      }
    }
  });
  while (n < first.length) passFirst();
  return Uint32Array.from(runs);
}

/** Patches of one state as one. Where two meet, the earlier wins. */
export function mergePatches(...patches: Patch[]): Patch {
  if (patches.length < 2) return patches[0] ?? new Uint32Array();
  const half = patches.length >> 1;
  return mergeTwo(mergePatches(...patches.slice(0, half)), mergePatches(...patches.slice(half)));
}

/** What several patches did in turn, given the ids that they left. */
export function netPatch(ids: LabelArray, patches: readonly Patch[]): Patch {
  const runs: number[] = [];
  forEachRun(mergePatches(...patches), (start, length, before) => {
    for (let at = start; at < start + length; at++) {
      if (ids[at] !== before) appendRun(runs, at, 1, before, ids[at]);
    }
  });
  return Uint32Array.from(runs);
}
