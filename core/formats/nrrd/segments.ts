import { voxelCount } from '../../geometry/grid.ts';
import { newLabelArray, type LabelArray } from '../../labels/atlas.ts';
import { NIFTI_INTENT_LABEL } from '../../labels/recognise.ts';
import {
  EMPTY_TABLE,
  hexColour,
  MAX_LABEL_ID,
  mergeLabels,
  MOST_LEVELS,
} from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { frameCount, type VoxelArray } from '../../volume.ts';
import { counted } from '../../wording.ts';
import type { LabelEntry } from '../tables/entries.ts';
import type { VolumePlan } from '../volumes/format.ts';
import { labelExtensions, type OwnLabels } from '../volumes/labels.ts';
import { damagedHeader, numbersIn } from '../volumes/stated.ts';

interface Segment {
  layer: number;
  /** Null in older files, where a segment is all that its layer holds. */
  value: number | null;
  entry: LabelEntry;
}

function segmentsOf(keys: ReadonlyMap<string, string>, layers: number): Segment[] {
  const numbers = new Set([...keys.keys()].flatMap((key) => /^Segment(\d+)_/.exec(key)?.[1] ?? []));
  return [...numbers]
    .sort((a, b) => Number(a) - Number(b))
    .map((number, n) => {
      const field = (name: string): string | undefined => keys.get(`Segment${number}_${name}`);
      const layer = Number(field('Layer') ?? (layers > 1 ? n : 0));
      const id = Number(field('LabelValue') ?? n + 1);
      if (
        !Number.isInteger(layer) ||
        layer < 0 ||
        !Number.isInteger(id) ||
        id < 0 ||
        id > MAX_LABEL_ID
      )
        throw damagedHeader(`The layer or label value of its segment ${number} is impossible.`);
      const channels = numbersIn(field('Color') ?? field('DefaultColor')).slice(0, 3);
      const isColour = channels.length === 3 && channels.every(Number.isFinite);
      const colour = isColour ? { colour: hexColour(channels.map((share) => 255 * share)) } : {};
      const isAlone = field('LabelValue') === undefined && (layers > 1 || numbers.size === 1);
      const name = field('Name') ?? field('ID') ?? '';
      return { layer, value: isAlone ? null : id, entry: { id, name, ...colour } };
    })
    .filter(({ value }) => value !== 0);
}

/** Each layer counts from 1, so a value that an earlier segment has gives way to a free id. */
function withDistinctIds(segments: Segment[]): Segment[] {
  const stated = new Set(segments.map(({ entry }) => entry.id));
  const taken = new Set<number>();
  let free = 1;
  return segments.map((segment) => {
    let { id } = segment.entry;
    if (taken.has(id)) {
      while (stated.has(free)) free++;
      id = free++;
    }
    taken.add(id);
    return { ...segment, entry: { ...segment.entry, id } };
  });
}

/** Each layer joins the first volume that it does not overlap. Unlisted values are dropped, as in Slicer. */
function packed(data: VoxelArray, size: number, segments: Segment[], largest: number): LabelArray {
  const byLayer = new Map<number, Map<number | null, number>>();
  for (const { layer, value, entry } of segments)
    byLayer.set(layer, (byLayer.get(layer) ?? new Map()).set(value, entry.id));
  const frames: LabelArray[] = [];
  for (const [layer, idOf] of [...byLayer].sort(([a], [b]) => a - b)) {
    const values = data.subarray(layer * size, (layer + 1) * size);
    if (values.length === 0) continue;
    const isClear = (frame: LabelArray): boolean =>
      values.every((value, at) => !value || !frame[at]);
    let frame = frames.slice(0, MOST_LEVELS).find(isClear);
    if (!frame) frames.push((frame = newLabelArray(size, largest)));
    const whole = idOf.get(null) ?? 0;
    for (let at = 0; at < size; at++) if (values[at]) frame[at] = idOf.get(values[at]) ?? whole;
  }
  if (frames.length === 1) return frames[0];
  const all = newLabelArray(size * Math.max(1, frames.length), largest);
  frames.forEach((frame, n) => all.set(frame, n * size));
  return all;
}

/**
 * Slicer's segmentation, if the keys describe one. Its origin already allows for the offset of its
 * extent, so it lies right on its own cropped grid.
 */
export function asSegmentation(
  plan: VolumePlan,
  keys: ReadonlyMap<string, string>,
  own: OwnLabels | null,
): VolumePlan {
  const [size, layers] = [voxelCount(plan.grid), frameCount(plan.header)];
  const stated = segmentsOf(keys, layers);
  if (stated.length === 0) return plan;
  if (keys.has('Segmentation_Extent'))
    throw new Problem(
      "It is in Slicer's earliest layout.",
      'Open it in Slicer, and save it again.',
    );
  // Earbar's own layers are levels, in which one label can go on from one to the next.
  const segments = own ? stated : withDistinctIds(stated);
  const entries = segments.map(({ entry }) => entry);
  const labels = { space: '', ...own, ...mergeLabels(own ?? EMPTY_TABLE, entries) };
  const largest = entries.reduce((most, { id }) => Math.max(most, id), 0);
  const isAsStored = own || (layers === 1 && segments.every((s) => s.value === s.entry.id));
  const renumbered = segments.filter(({ value, entry }) => value !== null && value !== entry.id);
  return {
    ...plan,
    finishedBytes: isAsStored ? 0 : size * layers * newLabelArray(0, largest).BYTES_PER_ELEMENT,
    finish(body) {
      const stored = plan.finish(body).data;
      const data = isAsStored ? stored : packed(stored, size, segments, largest);
      const count = data.length / size;
      const extraDims = count > 1 ? [count] : [];
      const warnings = [
        renumbered.length > 0 &&
          `Its layers repeat label values, so Earbar gives ${counted(renumbered.length, 'segment')} a new id.`,
        count > 1 && !own && `Its segments overlap, so they are read as ${count} volumes.`,
      ].filter((text) => text !== false);
      const header = { ...plan.header, extraDims, intentCode: NIFTI_INTENT_LABEL };
      return { data, header, extensions: labelExtensions(labels), warnings };
    },
  };
}
