import { placeByPaths } from '../../labels/hierarchy.ts';
import { Problem } from '../../problem.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';
import { filled, type Row } from './rows.ts';

const KEY_CELL = /^(\d+)\s*:\s*(.*?)(?:\s+\(([^()]*(?:\([^()]*\)[^()]*)*)\))?$/s;

const isLevelHeading = (cell: string): boolean => /^level[\s_]*\d+$/i.test(cell);

export const hasLevelColumns = (rows: Row[]): boolean =>
  rows.some(({ cells }) => cells.filter((cell) => KEY_CELL.test(cell)).length > 1);

/** CHARM_key_table.csv: a column for each level, with cells such as "48: putamen (Pu)". */
export function readLevelColumns(rows: Row[]): LabelEntry[] {
  const first = rows.findIndex(({ cells }) => cells.some((cell) => KEY_CELL.test(cell)));
  const heading = rows.find(({ cells }) => cells.some(isLevelHeading))?.cells;
  const columns = heading
    ? [...heading.keys()].filter((n) => isLevelHeading(heading[n]))
    : [...rows[first].cells.keys()].filter((n) => KEY_CELL.test(rows[first].cells[n]));
  const levelOf = (n: number): number => (heading ? Number(/\d+/.exec(heading[n])) : n);
  columns.sort((a, b) => levelOf(a) - levelOf(b));
  const names = new Map<number, LabelEntry>();
  const data = rows.slice(first).filter(({ cells }) => !cells.some(isLevelHeading));
  const paths = data
    .filter(({ cells }) => filled(cells).length > 1 || KEY_CELL.test(filled(cells)[0]))
    .map(({ cells, number }) =>
      columns.map((column) => {
        const [, digits, name, abbreviation = ''] = KEY_CELL.exec(cells[column] ?? '') ?? [];
        const id = parseLabelId(digits);
        if (!id) {
          throw new Problem(
            `Row ${number}, column ${column + 1} holds "${cells[column] ?? ''}".`,
            'Write each cell as "48: putamen (Pu)".',
          );
        }
        names.set(id, { id, name, abbreviation });
        return id;
      }),
    );
  const placed = placeByPaths(paths);
  if (!placed) {
    throw new Problem(
      'An id has two different parents or levels.',
      'Give each id one place in the tree.',
    );
  }
  return placed.map((place) => ({ ...names.get(place.id), ...place }));
}
