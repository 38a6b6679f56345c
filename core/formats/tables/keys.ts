import { placeByPaths } from '../../labels/hierarchy.ts';
import { hexColour } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { unguarded } from '../points/cells.ts';
import { coloursIn } from './colours.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';
import { filled, splitRows, type Row } from './rows.ts';

const KEY_CELL = /^(\d+)\s*:\s*(.*?)(?:\s+\(([^()]*(?:\([^()]*\)[^()]*)*)\))?$/s;

/** The headings of each column, the surest first. */
const COLUMNS = {
  id: ['index', 'id', 'labelid', 'value', 'key', 'number'],
  name: ['fullname', 'longname', 'name', 'labelname', 'structure', 'region', 'label'],
  abbreviation: ['abbreviation', 'abbrev', 'abbr', 'acronym', 'shortname'],
  level: ['firstlevel'],
  lastLevel: ['lastlevel'],
};

/** Places from 0, or -1 for none. Green and blue follow `red`. */
type Columns = Record<keyof typeof COLUMNS | 'red' | 'width', number>;

const isLevelHeading = (cell: string): boolean => /^level[\s_]*\d+$/i.test(cell);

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
  const at = (key: keyof typeof COLUMNS): number =>
    COLUMNS[key].map((heading) => plain.indexOf(heading)).find((n) => n >= 0) ?? -1;
  return {
    id: at('id'),
    name: at('name'),
    abbreviation: at('abbreviation'),
    level: at('level'),
    lastLevel: at('lastLevel'),
    red: -1,
    width: cells.length,
  };
}

/** Without a heading few layouts are certain: id and name, FreeSurfer's six columns, CHARM's five. */
function guessColumns(rows: Row[]): Columns | null {
  const cells = rows.find((row) => parseLabelId(row.cells[0]) !== null)?.cells ?? [];
  const shape = filled(cells)
    .map((cell) => (parseLabelId(cell) === null ? 't' : 'n'))
    .join('');
  const plain = { ...findColumns([]), id: 0, name: 1, width: cells.length };
  if (shape === 'nt') return plain;
  if (shape === 'ntnnnn') return { ...plain, red: 2 };
  return /^n.tnn$/.test(shape)
    ? { ...plain, abbreviation: 1, name: 2, level: 3, lastLevel: 4 }
    : null;
}

/** Whether each group's row is followed by that of its first part. */
function listsDepthFirst(entries: { lastLevel: number }[], levels: number[]): boolean {
  const finest = entries.reduce((most, { lastLevel }) => Math.max(most, lastLevel), 0);
  return entries.every(({ lastLevel }, n) =>
    lastLevel < finest ? levels[n + 1] === lastLevel + 1 : (levels[n + 1] ?? 1) <= levels[n],
  );
}

/**
 * CHARM_key_all.txt lists and numbers its tree depth first, so a label's parent is the nearest one
 * before it that ends one level above. An edited atlas keeps only the order of the rows, and a
 * sorted table only that of the ids. A table of one level lacks the parents, and stays flat.
 */
function placeByLevels(
  entries: (LabelEntry & { lastLevel: number })[],
  levels: number[],
): LabelEntry[] {
  const order = [...entries.keys()];
  if (!listsDepthFirst(entries, levels)) order.sort((a, b) => entries[a].id - entries[b].id);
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

/** A name cut short at a separator may lose the word that tells its side. */
function wholeCells({ cells, number, spaced }: Row, { name, width }: Columns): string[] {
  if (filled(cells.slice(width)).length === 0) return cells;
  if (spaced && name === width - 1) return [...cells.slice(0, name), cells.slice(name).join(' ')];
  throw new Problem(
    `Row ${number} has more cells than the table has columns.`,
    'Put a name that holds the separator in double quotes.',
  );
}

function readEntry(id: number, cells: string[], columns: Columns): LabelEntry {
  const [name, abbreviation] = [cells[columns.name], cells[columns.abbreviation]].map(unguarded);
  const channels = [0, 1, 2].map((n) => Number(cells[columns.red + n]));
  const hasColour = columns.red >= 0 && channels.every(Number.isFinite);
  return {
    id,
    name: name || abbreviation || '',
    ...(abbreviation ? { abbreviation } : {}),
    ...(hasColour ? { colour: hexColour(channels) } : {}),
  };
}

function readNamedColumns(rows: Row[]): LabelEntry[] | null {
  const headingAt = rows.findIndex(({ cells }) => {
    const { id, name, abbreviation } = findColumns(cells);
    return id >= 0 && Math.max(name, abbreviation) >= 0;
  });
  const columns = headingAt >= 0 ? findColumns(rows[headingAt].cells) : guessColumns(rows);
  if (!columns) return null;
  const hasId = ({ cells }: Row): boolean => /^[+-]?\d[\d.,e+]*$/i.test(cells[columns.id] ?? '');
  const body = rows.slice(headingAt + 1);
  // Titles stand above the first label, and notes below the last.
  const data = body.slice(body.findIndex(hasId), body.findLastIndex(hasId) + 1);
  const colours = coloursIn(
    rows[headingAt]?.cells ?? [],
    data.map(({ cells }) => cells),
  );
  const entries = data.flatMap((row, at) => {
    const { cells, number } = row;
    const id = parseLabelId(cells[columns.id]);
    if (id === null && findColumns(cells).id < 0) {
      throw new Problem(
        `Row ${number} has the id "${cells[columns.id] ?? ''}".`,
        'Ids are whole numbers from 0 up.',
      );
    }
    if (!id) return [];
    const [level, lastLevel] = [columns.level, columns.lastLevel].map(
      (n) => parseLabelId(String(Number(cells[n]?.replace(',', '.')))) ?? 0,
    );
    const entry = { ...readEntry(id, wholeCells(row, columns), columns), lastLevel };
    if (colours[at]) entry.colour = colours[at];
    return [{ entry, number, level: level > 0 && lastLevel >= level ? level : -1 }];
  });
  const levels = entries.map(({ level }) => level);
  const unplaced = entries.find(({ level }) => level < 0);
  if (unplaced && levels.some((level) => level > 0)) {
    throw new Problem(
      `Row ${unplaced.number} has no usable first and last level.`,
      'Give two whole numbers from 1 up, the lower first.',
    );
  }
  return placeByLevels(
    entries.map(({ entry }) => entry),
    levels,
  );
}

/** The CHARM and SARM key tables, and any delimited table with an id and a name column. */
export function readKeyTable(text: string): LabelEntry[] | null {
  // A row may start with its colour, which is no comment.
  const rows = splitRows(text, undefined, /^#(?![\da-f]{6}$)/i);
  const byLevel = rows.some(({ cells }) => cells.filter((cell) => KEY_CELL.test(cell)).length > 1);
  return byLevel ? readLevelColumns(rows) : readNamedColumns(rows);
}
