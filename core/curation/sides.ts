import { z } from 'zod';
import { field } from '../api/fields.ts';
import type { Atlas } from '../labels/atlas.ts';
import { pairLabels, type Pairing } from '../labels/pairing.ts';
import { partnersOf, type Pair } from '../labels/pairs.ts';
import { runsOf } from '../labels/runs.ts';
import { sidesOfLabels } from '../labels/sides.ts';
import { labelsById } from '../labels/table.ts';
import { Problem } from '../problem.ts';
import { sidesAreKnown, type Header } from '../volume.ts';
import { MIDLINE_FIELD } from './fields.ts';

/** Where the sides meet, and which ids stand for one structure. The app keeps them for each layer. */
export const SIDE_FIELDS = {
  ...MIDLINE_FIELD,
  offset: field(z.number().int().default(0), {
    label: 'Id offset',
    summary: 'Pair each left id with that id plus this number on the right.',
    advanced: true,
  }),
  pairs: field(z.string().default(''), {
    label: 'Id pairs',
    whenEmpty: 'left:right, left:right',
    summary: 'Pairs of left and right ids, such as 12:51,11:50.',
    advanced: true,
  }),
  ignoreNames: field(z.boolean().default(false), {
    label: 'Do not pair by name',
    summary: 'Do not pair labels whose names differ only by left and right.',
    advanced: true,
  }),
  assumeSides: field(z.boolean().default(false), {
    label: 'Assume that x grows to the right',
    summary: 'Go on even though the header does not say where left is.',
    advanced: true,
  }),
};
export const sideRulesSchema = z.object(SIDE_FIELDS);
export type SideRules = z.output<typeof sideRulesSchema>;

export function requireSides(header: Header, assumeSides: boolean): void {
  if (sidesAreKnown(header) || assumeSides) return;
  throw new Problem(
    'The header says neither where left is nor where the midline lies.',
    'Check both, give the midline, and confirm with the option to assume sides (--assume-sides).',
  );
}

export function pairSides(
  { grid, header, ids, table }: Atlas,
  { midline, offset, pairs, ignoreNames, assumeSides }: SideRules,
  runs = runsOf(ids, grid.dims[0]),
): Pairing {
  requireSides(header, assumeSides);
  const sides = sidesOfLabels(grid, runs, midline);
  return pairLabels(table, sides, { pairs, offset, byName: !ignoreNames });
}

/** The same, where an offset also pairs labels that have no voxels yet. */
export function pairForDrawing(atlas: Atlas, rules: SideRules): Pairing {
  const known = labelsById(atlas.table);
  const first = pairSides(atlas, rules);
  if (rules.offset === 0) return first;
  const waiting = [...known.keys()].flatMap((id): Pair[] => {
    const pair: Pair = [id, id + rules.offset];
    return pair.every((each) => known.has(each) && !first.partners.has(each)) ? [pair] : [];
  });
  const pairs = [...first.pairs, ...waiting];
  return { ...first, pairs, partners: partnersOf(pairs) };
}
