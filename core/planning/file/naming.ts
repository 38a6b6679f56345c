import type { LabelTable } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { listed, nearestWord } from '../../wording.ts';

const plain = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();

/** By name, or failing that by abbreviation. A group that is named like its part stands for both. */
export function labelsCalled({ labels }: LabelTable, name: string): number[] {
  const tests = [
    (each: (typeof labels)[0]): boolean => plain(each.name) === plain(name),
    (each: (typeof labels)[0]): boolean => each.abbreviation === name,
    (each: (typeof labels)[0]): boolean =>
      !!plain(name) && plain(each.abbreviation) === plain(name),
  ];
  const found = tests.map((test) => labels.filter(test)).find((all) => all.length > 0) ?? [];
  return found.filter(({ parent }) => !found.some(({ id }) => id === parent)).map(({ id }) => id);
}

/** The one label of a layer that has that name, abbreviation or id. */
export function labelCalled(
  layer: { name: string; table: LabelTable },
  given: string | number,
): number {
  const { labels } = layer.table;
  if (typeof given === 'number') {
    if (labels.some(({ id }) => id === given)) return given;
    throw new Problem(`${layer.name} has no label ${given}.`, 'See "earbar labels stats".');
  }
  const ids = labelsCalled(layer.table, given);
  if (ids.length === 1) return ids[0];
  if (ids.length > 1)
    throw new Problem(`"${given}" is the name of labels ${listed(ids)}.`, 'Give the id of one.');
  const meant = nearestWord(
    given.replace(/^(left|right)\s+/i, ''),
    labels.map(({ name }) => name),
  );
  throw new Problem(
    `${layer.name} has no structure "${given}".`,
    meant ? `The nearest is "${meant}".` : 'See "earbar labels stats", or give its "table".',
  );
}
