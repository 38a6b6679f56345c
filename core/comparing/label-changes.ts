import { labelsById, type Label, type LabelTable } from '../labels/table.ts';

/** What can change about a label, each as a whole. */
export const TRAITS = {
  name: ({ name }: Label) => ({ name }),
  abbreviation: ({ abbreviation }: Label) => ({ abbreviation }),
  colour: ({ colour }: Label) => ({ colour }),
  place: ({ parent, level }: Label) => ({ parent, level }),
};
export type Trait = keyof typeof TRAITS;
export const TRAIT_NAMES = Object.keys(TRAITS) as Trait[];

export function differingTraits(a: Label, b: Label): Trait[] {
  return TRAIT_NAMES.filter(
    (trait) => JSON.stringify(TRAITS[trait](a)) !== JSON.stringify(TRAITS[trait](b)),
  );
}

export function traitText(trait: Trait, label: Label, byId: ReadonlyMap<number, Label>): string {
  if (trait !== 'place') return label[trait] ? `“${label[trait]}”` : 'none';
  const group = byId.get(label.parent);
  return `level ${label.level}${group ? ` of ${group.name}` : ''}`;
}

export interface LabelChange {
  id: number;
  name: string;
  change: 'added' | 'removed' | Trait;
  text: string;
}

const VERBS: Record<Trait, string> = {
  name: 'Renamed',
  abbreviation: 'Abbreviation changed',
  colour: 'Recoloured',
  place: 'Moved',
};

export function labelChanges(before: LabelTable, after: LabelTable): LabelChange[] {
  const [was, is] = [labelsById(before), labelsById(after)];
  const removed = before.labels.filter(({ id }) => !is.has(id));
  return [
    ...after.labels.flatMap((label): LabelChange[] => {
      const [{ id, name }, old] = [label, was.get(label.id)];
      if (!old) return [{ id, name, change: 'added', text: 'Added' }];
      return differingTraits(old, label).map((change) => {
        const text = `${VERBS[change]} from ${traitText(change, old, was)} to ${traitText(change, label, is)}`;
        return { id, name, change, text };
      });
    }),
    ...removed.map(({ id, name }): LabelChange => ({
      id,
      name,
      change: 'removed',
      text: 'Removed',
    })),
  ];
}
