import {
  childrenById,
  depthFirst,
  labelAtLevel,
  lastLevel,
  levelNumbers,
} from '../../labels/hierarchy.ts';
import { labelsById, type Label, type LabelTable } from '../../labels/table.ts';
import { guarded, joinRows } from '../points/cells.ts';

const HEADINGS = ['Index', 'Abbreviation', 'Full_Name', 'First_Level', 'Last_Level'];

/** Scripts address CHARM's regions by abbreviation, so each needs one. */
const shortName = ({ abbreviation, name }: Label): string =>
  abbreviation || name.replace(/[\s()]+/g, '_');

/** What follows "CHARM_key_" in each file's name. */
export const keyNames = (levels: number): string[] => [
  'table.csv',
  'all.txt',
  ...levelNumbers(levels).map((level) => `${level}.txt`),
];

/** The keys, in the order of their names. `present` holds the ids that have voxels. */
export function writeCharmKeys(table: LabelTable, present: ReadonlySet<number>): string[] {
  const [byId, children, order] = [labelsById(table), childrenById(table), depthFirst(table)];
  const levels = levelNumbers(table.levels);
  const paths = order
    .filter(({ id }) => !children.has(id) || present.has(id))
    .map(({ id }) => levels.map((level) => labelAtLevel(byId, id, level)));
  const cell = (label: Label): string => `${label.id}: ${label.name} (${shortName(label)})`;
  const list = (labels: Iterable<Label>): string => {
    const rows = [...labels].map((label) => {
      const { id, name, level } = label;
      return [id, guarded(shortName(label)), guarded(name), level, lastLevel(table, id)].map(
        String,
      );
    });
    return joinRows([HEADINGS, ...rows], '\t');
  };
  return [
    joinRows([levels.map((n) => `Level ${n}`), ...paths.map((path) => path.map(cell))], ','),
    list(order),
    ...levels.map((level) => list(new Set(paths.map((path) => path[level - 1])))),
  ];
}
