import { differingTraits, traitText, type Trait } from '../comparing/label-changes.ts';
import { defaultName, type Label } from '../labels/table.ts';
import { counted } from '../wording.ts';
import { isClaimed, type Cell } from './cells.ts';
import { swapped, type Swaps } from './renumbering.ts';

export const CHOICES = ['mine', 'theirs', 'both'] as const;
export type Choice = (typeof CHOICES)[number];

/** One thing to decide. What only this copy has changed is none. */
export interface Item {
  key: string;
  layer: number;
  /** An "id" is a new structure of theirs whose id is taken here. */
  kind: 'structure' | 'id' | 'claim' | Trait;
  /** For a claim, mine and then theirs. */
  ids: number[];
  name: string;
  text: string;
  /** If not, it is proposed. */
  conflict: boolean;
  options: Choice[];
}

type ById = ReadonlyMap<number, Label>;

export interface Sides {
  layer: number;
  cells: readonly Cell[];
  base: ById | null;
  mine: ById;
  theirs: ById;
  clashes: Swaps;
}

export const keyOf = (layer: number, kind: Item['kind'], ids: readonly number[]): string =>
  [layer, kind === 'id' ? 'structure' : kind, ...ids].join(':');

export const nameIn = ({ mine, theirs }: Sides, id: number): string =>
  (mine.get(id) ?? theirs.get(id))?.name ?? defaultName(id);

type Finding = Omit<Item, 'key' | 'layer' | 'options'> & { both?: boolean };

/** The voxels that a structure has gained and lost in one copy alone. */
type Tally = Record<'here' | 'there', [gained: number, lost: number]>;

function talliesOf({ cells, mine, theirs }: Sides): Map<number, Tally> {
  const ids = [...mine.keys(), ...theirs.keys(), ...cells.flatMap((c) => [c.mine, c.theirs])];
  const tallies = new Map(ids.map((id): [number, Tally] => [id, { here: [0, 0], there: [0, 0] }]));
  for (const { base, mine: own, theirs: other, voxels } of cells) {
    const [a, b] = [tallies.get(own), tallies.get(other)];
    if (a) a[own === base ? 'there' : 'here'][+(own === base)] += voxels;
    if (b) b[other === base ? 'here' : 'there'][+(other === base)] += voxels;
  }
  tallies.delete(0);
  return tallies;
}

function amount([gained, lost]: number[]): string {
  const parts = [
    gained && `+${gained.toLocaleString('en-US')}`,
    lost && `−${lost.toLocaleString('en-US')}`,
  ];
  return `${parts.filter(Boolean).join(' ') || 'no'} voxel${gained + lost === 1 ? '' : 's'}`;
}

function structureFinding(sides: Sides, id: number, { here, there }: Tally): Finding | [] {
  const [old, own, other] = [sides.base, sides.mine, sides.theirs].map((byId) => byId?.get(id));
  const found = { kind: 'structure' as const, ids: [id], name: nameIn(sides, id), conflict: true };
  const lone = !own !== !other;
  if (!sides.base) {
    if (lone)
      return { ...found, text: own ? 'Only this copy has it.' : 'Only the other copy has it.' };
    const text = `${counted(here[0], 'voxel')} only here, ${there[0].toLocaleString('en-US')} only there.`;
    return here[0] + there[0] > 0 ? { ...found, text } : [];
  }
  const first = swapped(id, sides.clashes);
  if (first !== id && other) {
    const text = `Its id ${first} is ${nameIn(sides, first)} here. Taking it keeps both, with it as ${id}.`;
    return { ...found, kind: 'id', text };
  }
  const edited = (label: Label | undefined, [gained, lost]: number[]): boolean =>
    gained + lost > 0 ||
    (lone && !(old && label ? differingTraits(old, label).length === 0 : old === label));
  if (!edited(other, there)) return [];
  const conflict = edited(own, here);
  const deed = (label: Label | undefined, voxels: number[], where: string): string => {
    if (old && !label) return `Removed ${where}.`;
    return `${!old && label ? 'Added' : 'Edited'} ${where}: ${amount(voxels)}.`;
  };
  const text = (conflict ? `${deed(own, here, 'here')} ` : '') + deed(other, there, 'there');
  return { ...found, text, conflict, both: conflict && !lone };
}

function claimFindings(sides: Sides): Finding[] {
  const claims = new Map<string, Cell>();
  for (const cell of sides.cells.filter(isClaimed)) {
    const pair = `${cell.mine} ${cell.theirs}`;
    claims.set(pair, { ...cell, voxels: cell.voxels + (claims.get(pair)?.voxels ?? 0) });
  }
  return [...claims.values()].map(({ mine, theirs, voxels }) => {
    const [own, other] = [nameIn(sides, mine), nameIn(sides, theirs)];
    const text = `${counted(voxels, 'voxel')} went to ${own} here, and to ${other} there.`;
    return { kind: 'claim', ids: [mine, theirs], name: `${own} or ${other}`, text, conflict: true };
  });
}

function traitFindings({ base, mine, theirs }: Sides): Finding[] {
  return [...mine.values()].flatMap((own) => {
    const [old, other] = [base?.get(own.id), theirs.get(own.id)];
    if (!other) return [];
    const changed = (label: Label, trait: Trait): boolean =>
      !old || differingTraits(old, label).includes(trait);
    return differingTraits(own, other)
      .filter((kind) => changed(other, kind))
      .map((kind) => {
        const text = `Its ${kind} is ${traitText(kind, own, mine)} here, and ${traitText(kind, other, theirs)} there.`;
        return { kind, ids: [own.id], name: own.name, text, conflict: changed(own, kind) };
      });
  });
}

export function itemsOf(sides: Sides): Item[] {
  const { layer } = sides;
  const structures = [...talliesOf(sides)].flatMap(([id, tally]) =>
    structureFinding(sides, id, tally),
  );
  return [...structures, ...claimFindings(sides), ...traitFindings(sides)].map(
    ({ both, ...found }) => ({
      key: keyOf(layer, found.kind, found.ids),
      layer,
      ...found,
      options: CHOICES.filter((choice) => both || choice !== 'both'),
    }),
  );
}
