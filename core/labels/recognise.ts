import { Problem } from '../problem.ts';
import { frameCount, frameOf, type Scale, type Volume, type VoxelArray } from '../volume.ts';
import { newLabelArray, type LabelArray } from './atlas.ts';
import { nextFilledWord, wordsOf } from './runs.ts';
import { MAX_LABEL_ID } from './table.ts';

export const NIFTI_INTENT_LABEL = 1002;

/** Ids saved as floats, or as integers with a slope, drift by a few hundredths. */
const WHOLE_TOLERANCE = 0.1;

export interface FrameIds {
  ids: LabelArray;
  /** Voxels that were not exactly whole numbers, missing ones included. */
  inexact: number;
}

function notLabels(example: number): Problem {
  return new Problem(
    `It holds values such as ${Number(example.toPrecision(6))}, so it is an image, not labels.`,
    'Labels are whole numbers from 0 up; resample them by nearest neighbour.',
  );
}

/** A value of a frame that would round to nothing but zeros, as a diffusivity map does. Else 0. */
function faintValue(data: VoxelArray, { slope, intercept }: Scale): number {
  let faint = 0;
  for (let at = 0; at < data.length; at++) {
    const value = data[at] * slope + intercept;
    if (value === 0 || !Number.isFinite(value)) continue;
    if (Math.abs(value) > WHOLE_TOLERANCE) return 0;
    faint ||= value;
  }
  return faint;
}

/** Reads one frame as label ids, or says why it holds none. */
export function frameAsIds(volume: Volume, frame: number): FrameIds {
  const data = frameOf(volume, frame);
  const { slope, intercept } = volume.scale;
  let ids = newLabelArray(data.length, 0);
  let capacity = 0xff;
  let inexact = 0;
  const [words, perWord] = [wordsOf(data), 4 / data.BYTES_PER_ELEMENT];
  for (let at = 0; at < data.length; at++) {
    const value = data[at] * slope + intercept;
    if (value === 0) {
      // An atlas is mostly empty, and without an intercept so are its bytes.
      const next = intercept === 0 ? nextFilledWord(words, (at / perWord) | 0) * perWord : 0;
      if (next > at + 1) at = Math.floor(next) - 1;
      continue;
    }
    const id = Number.isFinite(value) ? Math.round(value) : 0;
    if (id !== value) inexact++;
    if (
      id < 0 ||
      id > MAX_LABEL_ID ||
      (Math.abs(value - id) > WHOLE_TOLERANCE && Number.isFinite(value))
    ) {
      throw notLabels(value);
    }
    if (id > capacity) {
      const wider = newLabelArray(data.length, id);
      wider.set(ids.subarray(0, at));
      [ids, capacity] = [wider, 2 ** (8 * wider.BYTES_PER_ELEMENT) - 1];
    }
    ids[at] = id;
    if (id === value)
      for (const stored = data[at]; at + 1 < data.length && data[at + 1] === stored;)
        ids[++at] = id;
  }
  const faint = inexact > 0 && faintValue(data, volume.scale);
  if (faint) throw notLabels(faint);
  return { ids, inexact };
}

/**
 * Tells labels from an image when the header does not. Labels are whole numbers that come in
 * patches: about nine in ten equal their neighbour, against one in thirty in a T1.
 */
export function looksLikeLabels(volume: Volume): boolean {
  const ends = new Set([0, frameCount(volume.header) - 1]);
  return [...ends].every((frame) => frameLooksLikeLabels(volume, frame));
}

function frameLooksLikeLabels(volume: Volume, frame: number): boolean {
  const data = frameOf(volume, frame);
  const { slope, intercept } = volume.scale;
  const values = new Set<number>();
  let filled = 0;
  let repeated = 0;
  for (let at = 0; at < data.length; at++) {
    const first = at;
    const stored = data[at];
    while (at + 1 < data.length && data[at + 1] === stored) at++;
    const value = stored * slope + intercept;
    if (!Number.isFinite(value) || Math.abs(value) <= WHOLE_TOLERANCE) continue;
    if (value < 0 || Math.abs(value - Math.round(value)) > WHOLE_TOLERANCE) return false;
    filled += at - first + 1;
    repeated += at - first;
    if (first > 0 && Math.abs(stored - data[first - 1]) * Math.abs(slope) < 0.5) repeated++;
    else if (values.size <= FEW_VALUES) values.add(Math.round(value));
    // The rest could no longer make it labels.
    else if (repeated + (data.length - at) < LEAST_REPEATED * (filled + data.length - at))
      return false;
  }
  if (filled === 0) return faintValue(data, volume.scale) === 0;
  return values.size <= FEW_VALUES || repeated > LEAST_REPEATED * filled;
}

const FEW_VALUES = 16;
const LEAST_REPEATED = 0.55;
