import { Problem } from '../problem.ts';
import type { LabelArray } from './atlas.ts';

/** Stretches of one non-zero id along the first axis, in array order. None spans two rows. */
export interface Runs {
  starts: Uint32Array;
  lengths: Uint32Array;
  ids: Uint32Array;
}

/** The array as 32-bit words, which lets a scan step over several equal voxels at once. */
export function wordsOf(ids: ArrayBufferView): Int32Array {
  const aligned = ids.byteOffset % 4 === 0;
  return aligned ? new Int32Array(ids.buffer, ids.byteOffset, ids.byteLength >>> 2) : NO_WORDS;
}
const NO_WORDS = new Int32Array(0);

export function nextFilledWord(words: Int32Array, from: number): number {
  const count = words.length | 0;
  let word = from;
  while (
    word + 4 <= count &&
    (words[word] | words[word + 1] | words[word + 2] | words[word + 3]) === 0
  )
    word += 4;
  while (word < count && words[word] === 0) word++;
  return word;
}

function eachArray(make: (key: keyof Runs) => Uint32Array): Runs {
  return { starts: make('starts'), lengths: make('lengths'), ids: make('ids') };
}

const MOST_RUNS = 1 << 26;

function withRoom(room: number, earlier?: Runs): Runs {
  if (room > MOST_RUNS) {
    throw new Problem(
      `Its values change more than ${MOST_RUNS.toLocaleString('en-US')} times from one voxel to the next, which no labels do.`,
      'Open it as an image.',
    );
  }
  return eachArray((key) => {
    const array = new Uint32Array(room);
    array.set(earlier?.[key] ?? []);
    return array;
  });
}

export function runsOf(ids: LabelArray, rowLength: number): Runs {
  let runs = withRoom(Math.min(ids.length, 1 << 18));
  let found = 0;
  const words = wordsOf(ids);
  const shift = 2 - (ids.BYTES_PER_ELEMENT >> 1);
  const count = ids.length >>> 0;
  for (let at = 0, rowEnd = 0; at < count;) {
    const id = ids[at];
    if (id === 0) {
      at = Math.max(at + 1, (nextFilledWord(words, at >>> shift) << shift) >>> 0);
      continue;
    }
    const start = at;
    while (rowEnd <= start) rowEnd += rowLength;
    while (at < rowEnd && ids[at] === id) at++;
    if (found === runs.ids.length) runs = withRoom(4 * found, runs);
    runs.starts[found] = start;
    runs.lengths[found] = at - start;
    runs.ids[found++] = id;
  }
  return eachArray((key) => runs[key].subarray(0, found));
}

/** Writes only the labelled voxels. Memory that is never touched costs neither time nor space. */
export function fillRuns(target: LabelArray, { starts, lengths, ids }: Runs): LabelArray {
  for (let n = 0; n < starts.length; n++) {
    for (let at = starts[n], end = at + lengths[n]; at < end; at++) target[at] = ids[n];
  }
  return target;
}
