import { differingTraits, TRAITS } from '../comparing/label-changes.ts';
import type { Label } from '../labels/table.ts';
import type { Item, Sides } from './items.ts';

/** My labels, with what the taken items add, remove and change. */
export function labelsWith({ mine, theirs }: Sides, taken: readonly Item[]): Map<number, Label> {
  const labels = new Map(mine);
  for (const { kind, ids } of taken) {
    const [own, other] = [labels.get(ids[0]), theirs.get(ids[0])];
    if (kind === 'claim') continue;
    if (!other) labels.delete(ids[0]);
    else if (!own) labels.set(other.id, other);
    else if (kind !== 'structure' && kind !== 'id')
      labels.set(own.id, { ...own, ...TRAITS[kind](other) });
  }
  return labels;
}

const fitsIn = (labels: ReadonlyMap<number, Label>, { parent, level }: Label): boolean =>
  parent === 0 || (labels.get(parent)?.level ?? Infinity) < level;

/** Two sound hierarchies can merge into a broken one. Takes back what breaks it, and says so. */
export function mendHierarchy(labels: Map<number, Label>, mine: Sides['mine']): string[] {
  const notes: string[] = [];
  const hasMoved = (label?: Label): label is Label => {
    const own = label && mine.get(label.id);
    return !!own && differingTraits(own, label).includes('place');
  };
  const isBroken = (label: Label): boolean => {
    const own = mine.get(label.id);
    return !fitsIn(labels, label) && (!own || hasMoved(label) || fitsIn(mine, own));
  };
  for (let child; (child = [...labels.values()].find(isBroken));) {
    const [group, ownGroup] = [labels.get(child.parent), mine.get(child.parent)];
    const moved = [child, group].find(hasMoved);
    if (!group && ownGroup) {
      labels.set(ownGroup.id, ownGroup);
      notes.push(`${ownGroup.name} is not removed, as ${child.name} is a part of it.`);
    } else if (moved) {
      labels.set(moved.id, { ...moved, ...TRAITS.place(mine.get(moved.id) ?? moved) });
      notes.push(`${moved.name} is not moved, as its new place does not fit the hierarchy here.`);
    } else {
      labels.set(child.id, { ...child, parent: 0 });
      notes.push(`${child.name} is in no group, as its group does not fit the hierarchy here.`);
    }
  }
  return notes;
}
