import type { Labels } from '../comparing/layer-pairs.ts';
import { invertPatch, type Patch } from '../labels/patch.ts';
import { labelsById, mergeLabels, type LabelTable } from '../labels/table.ts';
import { counted } from '../wording.ts';
import { cellsOf, isClaimed, patchOf, type Cell, type Cells } from './cells.ts';
import { itemsOf, keyOf, nameIn, type Choice, type Item, type Sides } from './items.ts';
import { renumbered, swapsForClashes } from './renumbering.ts';
import { labelsWith, mendHierarchy } from './tables.ts';

/** How two layers differ, and what there is to decide. */
export type LayerMerge = Sides & Cells & { items: Item[] };

/** By the items' keys. */
export type Choices = Readonly<Record<string, Choice | undefined>>;

export function weighLayers(
  layer: number,
  base: Labels | null,
  mine: Labels,
  other: Labels,
): LayerMerge {
  const clashes = base ? swapsForClashes(base, mine, other) : [];
  const theirs = renumbered(other, clashes);
  const sides = {
    layer,
    clashes,
    ...cellsOf(base?.ids ?? null, mine.ids, theirs.ids),
    base: base && labelsById(base.table),
    mine: labelsById(mine.table),
    theirs: labelsById(theirs.table),
  };
  return { ...sides, items: itemsOf(sides) };
}

export const isLocked = ({ ids }: Item, locked: ReadonlySet<number>): boolean =>
  ids.some((id) => locked.has(id));

/** Null for a conflict that is still open. */
export function choiceOf(item: Item, choices: Choices, locked: ReadonlySet<number>): Choice | null {
  if (isLocked(item, locked)) return 'mine';
  return choices[item.key] ?? (item.conflict ? null : 'theirs');
}

export interface Settled {
  patch: Patch;
  table: LabelTable;
  /** Where the result is not all that was chosen. */
  notes: string[];
}

/** The result of the choices. An open conflict stays as it is here. */
export function settleLayer(
  merge: LayerMerge,
  choices: Choices,
  locked: ReadonlySet<number>,
): Settled {
  const decided = new Map(
    merge.items.map((item) => [
      item.key,
      { ...item, choice: choiceOf(item, choices, locked) ?? 'mine' },
    ]),
  );
  const decisionOn = (id: number): (Item & { choice: Choice }) | undefined =>
    decided.get(keyOf(merge.layer, 'structure', [id]));
  const labels = labelsWith(
    merge,
    [...decided.values()].filter(({ choice }) => choice === 'theirs'),
  );
  const isLeftOut = (id: number): boolean => merge.theirs.has(id) && !labels.has(id);
  const changedThere = ({ base, mine, theirs }: Cell): boolean =>
    theirs ? theirs !== base : mine === base;

  function idOf(cell: Cell): number {
    const { mine, theirs } = cell;
    if (locked.has(mine) || locked.has(theirs)) return mine;
    if (isClaimed(cell)) {
      const { choice } = decided.get(keyOf(merge.layer, 'claim', [mine, theirs])) ?? {};
      return choice === 'theirs' && !isLeftOut(theirs) ? theirs : mine;
    }
    const decisions = [mine, theirs].flatMap((id) => decisionOn(id) ?? []);
    if (decisions.some(({ choice }) => choice === 'mine')) return mine;
    if (!changedThere(cell) && !decisions.some(({ choice }) => choice === 'theirs')) return mine;
    return isLeftOut(theirs) ? 0 : theirs;
  }

  const patch = patchOf(merge, idOf);
  const kept = merge.cells.filter((cell) => idOf(cell) === cell.mine);
  const [withheld, notes] = [new Map<number, number>(), [] as string[]];
  for (const cell of kept) {
    const own = merge.mine.get(cell.mine);
    if (own && !labels.has(own.id)) {
      labels.set(own.id, own);
      notes.push(`${own.name} is not removed, as it keeps some voxels.`);
    }
    for (const id of isClaimed(cell) ? [] : [cell.mine, cell.theirs]) {
      const choice = decisionOn(id)?.choice;
      if (choice === 'theirs' || (choice === 'both' && changedThere(cell)))
        withheld.set(id, (withheld.get(id) ?? 0) + cell.voxels);
    }
  }
  for (const [id, voxels] of withheld) {
    notes.push(
      `${nameIn(merge, id)} is taken but for ${counted(voxels, 'voxel')}, which would change a structure that is kept, locked or not chosen yet.`,
    );
  }
  notes.push(...mendHierarchy(labels, merge.mine));
  return { patch, table: mergeLabels({ levels: 1, labels: [] }, [...labels.values()]), notes };
}

/** From theirs to mine, where the items are concerned. */
export function contested(merge: LayerMerge, items: readonly Item[]): Patch {
  const keys = new Set(
    items.flatMap(({ kind, ids }) =>
      keyOf(merge.layer, kind === 'claim' ? kind : 'structure', ids),
    ),
  );
  const has = (kind: Item['kind'], ...ids: number[]): boolean =>
    keys.has(keyOf(merge.layer, kind, ids));
  return invertPatch(
    patchOf(merge, (cell) => {
      const { mine, theirs } = cell;
      const claimed = isClaimed(cell) && has('claim', mine, theirs);
      return claimed || has('structure', mine) || has('structure', theirs) ? theirs : mine;
    }),
  );
}
