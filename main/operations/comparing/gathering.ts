import { AXES, compose, invert } from '../../../core/geometry/affine.ts';
import { transformBox } from '../../../core/geometry/grid.ts';
import { matchOfGrids, remarksOnGrid } from '../../../core/geometry/matching.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { censusOf } from '../../../core/labels/census.ts';
import {
  defaultName,
  labelsById,
  mergeLabels,
  type LabelTable,
} from '../../../core/labels/table.ts';
import { Problem } from '../../../core/problem.ts';
import { sidesAreKnown } from '../../../core/volume.ts';
import { counted, listed } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { atlasOn } from '../../registration/on-grid.ts';
import type { Named } from '../ports.ts';

/** What is lost of the labels where the grid that they are brought onto ends. */
function cutOff({ path, value }: Named<Atlas>, onto: Named<Atlas>, carried: Atlas): string[] {
  const { dims, affine } = onto.value.grid;
  const toGrid = compose(invert(affine), value.grid.affine);
  const census = censusOf(value.grid, value.ids);
  if (census.size > 0 && carried.ids.every((id) => id === 0)) {
    throw new Problem(
      `None of the labels of ${path} lies on the grid of ${onto.path}.`,
      'Register the two first.',
    );
  }
  const beyond = [...census].flatMap(([id, { box }]) => {
    const { min, max } = transformBox(toGrid, box);
    return AXES.some((axis) => min[axis] < -0.5 || max[axis] > dims[axis] - 0.5) ? id : [];
  });
  if (beyond.length === 0) return [];
  return [
    `The grid of ${onto.path} may cut off ${counted(beyond.length, 'label')} of ${path}: ${listed(beyond)}. What lies outside it is left out.`,
  ];
}

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The first table, completed from the second, and the ids that the two name differently. */
function completed(first: LabelTable, second: LabelTable): [LabelTable, string[]] {
  const byId = labelsById(first);
  const clashes: string[] = [];
  const updates = second.labels.flatMap((label) => {
    const { id, name, abbreviation, colour } = label;
    const own = byId.get(id);
    if (!own) return label;
    if (name === defaultName(id)) return [];
    if (own.name === defaultName(id))
      return first.levels === 1 ? label : { id, name, abbreviation, colour };
    const spellings = [own.name, own.abbreviation].filter(Boolean).map(plain);
    const agrees = [name, abbreviation].some((each) => spellings.includes(plain(each)));
    if (!agrees) clashes.push(`${id} (${own.name}, ${name})`);
    return [];
  });
  return [mergeLabels(first, updates), clashes];
}

/** Label volumes on the grid of the first, one table for them all, and what must be said of that. */
export function gather(
  given: readonly Named<Atlas>[],
  resample: boolean,
  context: Context,
): { volumes: Atlas['ids'][]; table: LabelTable; warnings: string[] } {
  const [first, ...others] = given;
  const { grid, header } = first.value;
  const warnings = others.flatMap(({ path, value }) =>
    remarksOnGrid(path, value.grid, grid, resample),
  );
  let { table } = first.value;
  const carried = others.map((other) => {
    const atlas = atlasOn({ ...other.value, storedLevels: undefined }, first.value, context);
    if (matchOfGrids(other.value.grid, grid) === 'different')
      warnings.push(...cutOff(other, first, atlas));
    if (sidesAreKnown(other.value.header) !== sidesAreKnown(header)) {
      warnings.push(
        `Only one of ${first.path} and ${other.path} says where left is, so they may be mirror images.`,
      );
    }
    const [fuller, clashes] = completed(table, atlas.table);
    table = fuller;
    if (clashes.length > 0) {
      warnings.push(
        `Labels are matched by id, but ${other.path} has another name for ${counted(clashes.length, 'id')}: ${listed(clashes, 2)}.`,
      );
    }
    return atlas.ids;
  });
  return { volumes: [first.value.ids, ...carried], table, warnings };
}
