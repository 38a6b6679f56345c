import type { Labels } from '../comparing/layer-pairs.ts';
import { copyToHold } from '../labels/atlas.ts';
import { fillRuns, runsOf } from '../labels/runs.ts';
import { defaultName, freeId, labelsById, newLabel, type Label } from '../labels/table.ts';

/** Ids of the other copy that change places, in turn, before it is merged. */
export type Swaps = [theirs: number, free: number][];

export function swapped(id: number, swaps: Swaps): number {
  return swaps.reduce((now, [a, b]) => (now === a ? b : now === b ? a : now), id);
}

export function renumbered(labels: Labels, swaps: Swaps): Labels {
  if (swaps.length === 0) return labels;
  const runs = runsOf(labels.ids, labels.ids.length);
  const largest = swaps.flat().reduce((a, b) => Math.max(a, b));
  const moved = labels.table.labels.map((label) => {
    const id = swapped(label.id, swaps);
    const name = label.name === defaultName(label.id) ? defaultName(id) : label.name;
    return { ...label, id, name, parent: swapped(label.parent, swaps) };
  });
  return {
    ids: fillRuns(copyToHold(labels.ids, largest), {
      ...runs,
      ids: runs.ids.map((id) => swapped(id, swaps)),
    }),
    table: { ...labels.table, labels: moved.sort((a, b) => a.id - b.id) },
  };
}

/** Free ids for their new labels, where a different new label of mine has the same one. */
export function swapsForClashes(base: Labels, mine: Labels, theirs: Labels): Swaps {
  const [old, own] = [labelsById(base.table), labelsById(mine.table)];
  const isAnother = ({ id, name }: Label): boolean => {
    const ownName = old.has(id) ? undefined : own.get(id)?.name;
    if (ownName === undefined) return false;
    if (ownName.toLowerCase() !== name.toLowerCase()) return true;
    // Labels that nobody has named are one structure only if they meet.
    return (
      name === defaultName(id) && !mine.ids.some((each, n) => each === id && theirs.ids[n] === id)
    );
  };
  const labels = [base, mine, theirs].flatMap(({ table }) => table.labels);
  return theirs.table.labels.filter(isAnother).map(({ id }) => {
    const free = freeId({ levels: 1, labels });
    labels.push(newLabel(free));
    return [id, free];
  });
}
