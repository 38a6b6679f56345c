import { lineage, withDescendants } from '../labels/hierarchy.ts';
import { appendRun, forEachRun, type Patch } from '../labels/patch.ts';
import { labelsById, mergeLabels, type Label, type LabelTable } from '../labels/table.ts';

export interface StructureThen {
  id: number;
  now: LabelTable;
  then: LabelTable;
  /** From the layer's voxels now to those then. */
  patch: Patch;
  /** Their voxels, and their parts', neither come nor go. */
  locked: readonly number[];
}

/** The entries that come back: the structure's, its parts', and those of its groups that are gone. */
function entriesOf({ id, now, then }: StructureThen, family: ReadonlySet<number>): Label[] {
  const known = labelsById(now);
  const line = lineage(labelsById(then), id).slice(0, -1);
  const gone = line.slice(line.findLastIndex((group) => known.has(group.id)) + 1);
  return [...gone, ...then.labels.filter((label) => family.has(label.id))];
}

/** Groups may have moved since. A part goes down a level as far as it must to lie below its group. */
function belowParents(table: LabelTable): LabelTable {
  const [byId, placed] = [labelsById(table), new Map<number, Label>()];
  const place = (label: Label, within: number[]): Label => {
    const parent = within.includes(label.parent) ? undefined : byId.get(label.parent);
    const above = parent && (placed.get(parent.id) ?? place(parent, [...within, parent.id]));
    const level = Math.max(label.level, (above?.level ?? 0) + 1);
    const result = { ...label, level, parent: above?.id ?? 0 };
    placed.set(label.id, result);
    return result;
  };
  const labels = table.labels.map((label) => placed.get(label.id) ?? place(label, [label.id]));
  return mergeLabels(table, labels);
}

/**
 * One structure, with its parts, as it was. Voxels that it has gained since go back to the structure
 * that had them, if that is still there. `spared` counts those that locks keep as they are.
 */
export function restoreStructure(request: StructureThen): {
  table: LabelTable;
  patch: Patch;
  spared: number;
} {
  const { id, now, then } = request;
  const [family, earlier] = [withDescendants(then, [id]), labelsById(then)];
  const entries = entriesOf(request, family);
  for (const part of withDescendants(now, [id])) if (!earlier.has(part)) family.add(part);
  const table = belowParents(mergeLabels(now, entries));
  const [known, locked] = [labelsById(table), withDescendants(now, request.locked)];
  const runs: number[] = [];
  let spared = 0;
  forEachRun(request.patch, (start, length, before, was) => {
    if (!family.has(before) && !family.has(was)) return;
    const after = family.has(was) || (known.has(was) && !locked.has(was)) ? was : 0;
    if (locked.has(before) || locked.has(after)) spared += length;
    else if (before !== after) appendRun(runs, start, length, before, after);
  });
  return { table, patch: Uint32Array.from(runs), spared };
}
