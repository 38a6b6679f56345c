import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';

/** Stretches of one non-zero id along the first axis, in array order. None spans two rows. */
export interface Runs {
  starts: number[];
  lengths: number[];
  ids: number[];
}

/** The array as 32-bit words, which lets a scan step over several equal voxels at once. */
export function wordsOf(ids: LabelArray): Int32Array {
  const aligned = ids.byteOffset % 4 === 0;
  return aligned ? new Int32Array(ids.buffer, ids.byteOffset, ids.byteLength >>> 2) : NO_WORDS;
}
const NO_WORDS = new Int32Array(0);

function nextFilledWord(words: Int32Array, from: number): number {
  let word = from;
  while (word < words.length && words[word] === 0) word++;
  return word;
}

export function runsOf(ids: LabelArray, rowLength: number): Runs {
  const runs: Runs = { starts: [], lengths: [], ids: [] };
  const words = wordsOf(ids);
  const perWord = 4 / ids.BYTES_PER_ELEMENT;
  for (let at = 0; at < ids.length;) {
    const id = ids[at];
    if (id === 0) {
      at = Math.max(at + 1, nextFilledWord(words, Math.floor(at / perWord)) * perWord);
      continue;
    }
    const start = at;
    const rowEnd = start - (start % rowLength) + rowLength;
    while (at < rowEnd && ids[at] === id) at++;
    runs.starts.push(start);
    runs.lengths.push(at - start);
    runs.ids.push(id);
  }
  return runs;
}

export function forEachLabelled(
  grid: Grid,
  runs: Runs,
  visit: (i: number, j: number, k: number, id: number) => void,
): void {
  for (let n = 0; n < runs.starts.length; n++) {
    const [first, j, k] = voxelOfOffset(grid, runs.starts[n]);
    for (let i = first; i < first + runs.lengths[n]; i++) visit(i, j, k, runs.ids[n]);
  }
}
