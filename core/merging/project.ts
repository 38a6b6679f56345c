import type { OtherCopy } from '../api/comparing.ts';
import { gridsFit, labelsOn, remarksOnPair, type Partners } from '../comparing/layer-pairs.ts';
import type { OpenLayer } from '../comparing/projects.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { tableChanges, type Change, type Edit } from '../project/edit.ts';
import type { LabelLayer } from '../project/layer.ts';
import type { Remark } from '../review/remark.ts';
import { counted } from '../wording.ts';
import type { Choice, Item } from './items.ts';
import { choiceOf, isLocked, settleLayer, weighLayers } from './layer.ts';
import type { Choices, LayerMerge } from './layer.ts';
import { MERGE_OPERATION, type MergedPair, type MergeRecord } from './record.ts';
import { carryRemarks, type Arrival } from './remarks.ts';
import { renumbered } from './renumbering.ts';

export interface Merge {
  copy: OtherCopy;
  layers: { layer: LabelLayer; pair: MergedPair; merge: LayerMerge }[];
  /** What is not merged, and what must be said of the rest. */
  notes: string[];
}

/** `afresh` forgets the common past, so that every difference is a choice. */
export function weighCopy(
  own: readonly OpenLayer[],
  copy: OtherCopy,
  partners: Partners,
  afresh = false,
): Merge {
  const notes = [...copy.unmerged];
  const layers = copy.layers.flatMap((other) => {
    const found = own.find(({ layer }) => partners.get(layer.id) === other.layer.id);
    if (!found || !gridsFit(found.layer, other.layer)) {
      const why = found ? 'it lies on another grid' : 'it has no partner here';
      notes.push(`The layer ${other.layer.name} is not merged: ${why}.`);
      return [];
    }
    const { layer, ids } = found;
    notes.push(...remarksOnPair(layer, other.layer, copy.title));
    const past = copy.bases.find(
      ({ mine, theirs }) => mine === layer.id && theirs === other.layer.id,
    );
    const swaps = past?.swaps ?? [];
    const known = past && !afresh && gridsFit(layer, past.base.layer);
    const base = known ? renumbered(labelsOn(past.base, layer.grid), swaps) : null;
    const theirs = renumbered(labelsOn(other, layer.grid), swaps);
    const merge = weighLayers(layer.id, base, { ids, table: layer.table }, theirs);
    const pair = { mine: layer.id, theirs: other.layer.id, swaps: [...swaps, ...merge.clashes] };
    return { layer, pair, merge };
  });
  return { copy, layers, notes };
}

export type Decision = Item & { choice: Choice | null; locked: boolean };

export interface Outcome {
  decisions: Decision[];
  changes: Change[];
  remarks: Remark[];
  notes: string[];
}

export function settleCopy(
  { copy, layers, notes }: Merge,
  choices: Choices,
  lockedIn: (layer: LabelLayer) => readonly number[],
): Outcome {
  const outcome: Outcome = { decisions: [], changes: [], remarks: [], notes: [...notes] };
  const arrivals: Arrival[] = [];
  for (const { layer, pair, merge } of layers) {
    const locked = withDescendants(layer.table, lockedIn(layer));
    const { patch, table, notes: shortfalls } = settleLayer(merge, choices, locked);
    for (const item of merge.items) {
      const choice = choiceOf(item, choices, locked);
      outcome.decisions.push({ ...item, choice, locked: isLocked(item, locked) });
    }
    outcome.changes.push(...tableChanges(layer.id, layer.table, table));
    if (patch.length > 0) outcome.changes.push({ kind: 'voxels', layer: layer.id, patch });
    outcome.notes.push(...shortfalls);
    arrivals.push({ ...pair, table });
  }
  outcome.remarks = carryRemarks(copy.remarks, arrivals);
  const lost = copy.remarks.length - outcome.remarks.length;
  if (lost > 0)
    outcome.notes.push(`Left out with their structures: ${counted(lost, 'status change')}.`);
  return outcome;
}

export function mergeEdit(
  { copy, layers }: Merge,
  { decisions, changes }: Outcome,
  version: string,
): Edit {
  const { title: source, revision, row } = copy;
  const record: MergeRecord = { source, revision, row, layers: layers.map(({ pair }) => pair) };
  const chosen = decisions.filter(({ conflict, choice }) => conflict || choice !== 'theirs');
  const choices = Object.fromEntries(chosen.map(({ key, choice }) => [key, choice]));
  return {
    title: `Merge ${source}`,
    changes,
    provenance: { operation: MERGE_OPERATION, parameters: { ...record, choices }, version },
  };
}
