import Papa from 'papaparse';
import { placeByPaths } from '../../labels/hierarchy.ts';
import { Problem } from '../../problem.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

/** A row's cells, trimmed, and its number as a spreadsheet shows it. */
interface Row {
  cells: string[];
  number: number;
}

const KEY_CELL = /^(\d+)\s*:\s*(.*?)(?:\s+\(([^()]*(?:\([^()]*\)[^()]*)*)\))?$/s;

const COLUMNS = {
  id: /^(index|id|labelid|value|key|number)$/,
  name: /^(fullname|name|longname|labelname|label|structure|region)$/,
  abbreviation: /^(abbreviation|abbrev|abbr|acronym|shortname)$/,
  level: /^firstlevel$/,
  lastLevel: /^lastlevel$/,
};
type Columns = Record<keyof typeof COLUMNS, number>;

const filled = (cells: string[]): string[] => cells.filter(Boolean);
const isLevelHeading = (cell: string): boolean => /^level[\s_]*\d+$/i.test(cell);

/** Splits by the separator that gives the most rows with two cells or more. */
function splitRows(text: string): Row[] {
  const attempts = ['\t', ';', ',', '|'].map(
    (delimiter) => Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data,
  );
  const score = (rows: string[][]): number =>
    rows.filter((cells) => filled(cells).length > 1).length;
  let best = attempts.reduce((a, b) => (score(b) > score(a) ? b : a));
  const spaced = text.split('\n').map((line) => line.trim().split(/\s+/));
  if (score(best) < score(spaced) / 2) best = spaced;
  return best
    .map((cells, n) => ({ cells: cells.map((cell) => cell.trim()), number: n + 1 }))
    .filter(({ cells }) => filled(cells).length > 0 && !cells[0].startsWith('#'));
}

/** CHARM_key_table.csv: a column for each level, with cells such as "48: putamen (Pu)". */
function readLevelColumns(rows: Row[]): LabelEntry[] {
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

function findColumns(cells: string[]): Columns {
  const plain = cells.map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ''));
  const at = (key: keyof Columns): number => plain.findIndex((cell) => COLUMNS[key].test(cell));
  return {
    id: at('id'),
    name: at('name'),
    abbreviation: at('abbreviation'),
    level: at('level'),
    lastLevel: at('lastLevel'),
  };
}

/** Without a heading only two layouts are certain: id and name, or CHARM's five columns. */
function guessColumns(rows: Row[]): Columns | null {
  const cells = filled(rows.find((row) => parseLabelId(row.cells[0]) !== null)?.cells ?? []);
  const shape = cells.map((cell) => (parseLabelId(cell) === null ? 't' : 'n')).join('');
  if (shape === 'nt') return { id: 0, name: 1, abbreviation: -1, level: -1, lastLevel: -1 };
  return /^n.tnn$/.test(shape) ? { id: 0, abbreviation: 1, name: 2, level: 3, lastLevel: 4 } : null;
}

/**
 * CHARM_key_all.txt numbers its tree depth first, so a label's parent is the nearest lower id that
 * ends one level above it. A table of one level lacks those ids, and stays flat.
 */
function placeByLevels(
  entries: (LabelEntry & { lastLevel: number })[],
  levels: number[],
): LabelEntry[] {
  const order = [...entries.keys()].sort((a, b) => entries[a].id - entries[b].id);
  const endingAt = new Map<number, number>([[0, 0]]);
  const placed = order.map((n) => {
    const { lastLevel, ...entry } = entries[n];
    const parent = endingAt.get(levels[n] - 1);
    for (const level of [...endingAt.keys()]) if (level >= levels[n]) endingAt.delete(level);
    endingAt.set(lastLevel, entry.id);
    return { entry, parent, level: levels[n] };
  });
  const whole = placed.every(({ parent }) => parent !== undefined);
  return placed.map(({ entry, parent, level }) => (whole ? { ...entry, parent, level } : entry));
}

function readNamedColumns(rows: Row[]): LabelEntry[] | null {
  const headingAt = rows.findIndex(({ cells }) => {
    const { id, name, abbreviation } = findColumns(cells);
    return id >= 0 && Math.max(name, abbreviation) >= 0;
  });
  const columns = headingAt >= 0 ? findColumns(rows[headingAt].cells) : guessColumns(rows);
  if (!columns) return null;
  const hasId = ({ cells }: Row): boolean => parseLabelId(cells[columns.id]) !== null;
  const body = rows.slice(headingAt + 1);
  // Titles stand above the first label, and notes below the last.
  const data = body.slice(body.findIndex(hasId), body.findLastIndex(hasId) + 1);
  const entries = data.flatMap(({ cells, number }) => {
    const id = parseLabelId(cells[columns.id]);
    if (id === null && findColumns(cells).id < 0) {
      throw new Problem(
        `Row ${number} has the id "${cells[columns.id] ?? ''}".`,
        'Ids are whole numbers from 0 up.',
      );
    }
    const [name, abbreviation] = [cells[columns.name] ?? '', cells[columns.abbreviation] ?? ''];
    const [level, lastLevel] = [columns.level, columns.lastLevel].map(
      (n) => parseLabelId(cells[n]) ?? 0,
    );
    return id
      ? [{ entry: { id, name: name || abbreviation, abbreviation, lastLevel }, level }]
      : [];
  });
  const levels = entries.map(({ level, entry }) =>
    level > 0 && entry.lastLevel >= level ? level : -1,
  );
  return placeByLevels(
    entries.map(({ entry }) => entry),
    levels,
  );
}

/** The CHARM and SARM key tables, and any delimited table with an id and a name column. */
export function readKeyTable(text: string): LabelEntry[] | null {
  const rows = splitRows(text);
  const byLevel = rows.some(({ cells }) => cells.filter((cell) => KEY_CELL.test(cell)).length > 1);
  return byLevel ? readLevelColumns(rows) : readNamedColumns(rows);
}
