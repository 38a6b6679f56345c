import { MOST_LEVELS } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { listed } from '../../wording.ts';
import { unguarded } from '../points/cells.ts';
import { coloursIn } from './colours.ts';
import { parseLabelId, type LabelEntry, type ParsedTable, type TableFormat } from './entries.ts';
import { guessLayout, type Layout } from './guessing.ts';
import { isNumeric, readHeading, type Columns } from './headings.ts';
import { hasLevelColumns, readLevelColumns } from './level-columns.ts';
import { placeByLevels, placeByParents } from './placing.ts';
import { filled, splitRows, type Row } from './rows.ts';

/** A row may start with its colour or a spreadsheet's error, which is no comment. */
const isComment = ({ cells }: Row): boolean =>
  /^#(?!([\da-f]{6}|n\/a|[a-z/0]+[!?])$)/i.test(cells[0]);

/** BIDS writes n/a for an empty cell. */
const textIn = (cell = ''): string => (cell === 'n/a' ? '' : unguarded(cell));

function formatOf(headings: string[], { firstLevel }: Columns): TableFormat {
  if (headings.includes('LabelValue')) return 'slicer-csv';
  if (firstLevel >= 0) return 'charm';
  return headings.includes('index') && headings.includes('name') ? 'bids' : 'csv';
}

function headedLayout(rows: Row[]): (Layout & { headings: string[] }) | null {
  for (const [n, row] of rows.entries()) {
    const { cells, spaced } = row;
    // Headings in a comment count only where a separator shows which column each is over.
    if (isComment(row) && spaced) continue;
    const below = (): Row[] => rows.slice(n + 1).filter((each) => !isComment(each));
    const heading = readHeading(cells, below);
    if (!heading) continue;
    const [{ columns, rivals }, body] = [heading, below()];
    // In "No. Label Name R G B A" two words head one column.
    if (spaced && body.every((each) => each.cells.length < cells.length)) continue;
    const differs = (at: number): boolean =>
      body.some((each) => each.cells[at] !== each.cells[columns.id]);
    const warnings = rivals
      .filter(differs)
      .map((at) => `Its ids are read from "${cells[columns.id]}", not from "${cells[at]}".`);
    const format = formatOf(cells, columns);
    return { format, columns, body, width: cells.length, warnings, headings: cells };
  }
  return null;
}

/** A name cut short at a separator may lose the word that tells its side. */
function wholeRow(row: Row, { columns: { name }, width }: Layout): Row {
  const { cells, number, spaced } = row;
  if (filled(cells.slice(width)).length === 0) return row;
  if (spaced && name === width - 1)
    return { ...row, cells: [...cells.slice(0, name), cells.slice(name).join(' ')] };
  throw new Problem(
    `Row ${number} has more cells than the table has columns.`,
    'Put a name that holds the separator in double quotes.',
  );
}

/** The rows of labels. Titles stand above the first, and notes below the last. */
function labelRows(layout: Layout, headings: string[]): (Row & { id: number })[] {
  const { body, columns, warnings } = layout;
  const hasId = ({ cells }: Row): boolean => isNumeric(cells[columns.id]);
  const [first, last] = [body.findIndex(hasId), body.findLastIndex(hasId)];
  const outside = [...body.slice(0, first), ...body.slice(last + 1)];
  const named = outside.filter(({ cells, spaced }) => !spaced && cells[columns.name]);
  const numbers = listed(named.map(({ number }) => number));
  if (numbers) warnings.push(`Rows without an id are left out: ${numbers}.`);
  return body.slice(first, last + 1).flatMap((row) => {
    const cell = row.cells[columns.id] ?? '';
    const id = parseLabelId(cell);
    if (id !== null || cell === headings[columns.id])
      return id ? { ...wholeRow(row, layout), id } : [];
    throw new Problem(
      `Row ${row.number} has the id "${cell.slice(0, 40)}".`,
      'Write ids as plain whole numbers from 0 to 4294967295.',
    );
  });
}

function placed(entries: LabelEntry[], rows: Row[], { columns, warnings }: Layout): LabelEntry[] {
  const column = (at: number): number[] => rows.map(({ cells }) => parseLabelId(cells[at]) ?? 0);
  const [firsts, lasts] = [column(columns.firstLevel), column(columns.lastLevel)];
  const levels = firsts.map((level, n) =>
    level > 0 && lasts[n] >= level && level <= MOST_LEVELS ? level : -1,
  );
  if (levels.every((level) => level < 0)) {
    const parents = rows.map(({ cells }) => textIn(cells[columns.parent]));
    return placeByParents(entries, parents, column(columns.level), warnings);
  }
  if (levels.includes(-1)) {
    throw new Problem(
      `Row ${rows[levels.indexOf(-1)].number} has no usable first and last level.`,
      'Give two whole numbers from 1 up, the lower first.',
    );
  }
  return placeByLevels(
    entries.map((entry, n) => ({ ...entry, lastLevel: lasts[n] })),
    levels,
  );
}

/** The CHARM and SARM key tables, colour tables, and any delimited table with an id and a name column. */
export function readKeyTable(text: string): ParsedTable | null {
  const all = splitRows(text, undefined, /$./);
  const plain = all.filter((row) => !isComment(row));
  if (hasLevelColumns(plain))
    return { format: 'charm', entries: readLevelColumns(plain), warnings: [], unread: [] };
  const headed = headedLayout(all);
  const layout = headed ?? guessLayout(text, plain);
  if (!layout) return null;
  const [{ format, columns, warnings }, headings] = [layout, headed?.headings ?? []];
  const rows = labelRows(layout, headings);
  const colours = coloursIn(rows, columns, warnings);
  const entries = rows.map(({ id, cells }, n): LabelEntry => {
    const [name, abbreviation] = [cells[columns.name], cells[columns.abbreviation]].map(textIn);
    return {
      id,
      ...((name || abbreviation) && { name: name || abbreviation }),
      ...(abbreviation && { abbreviation }),
      ...(colours[n] && { colour: colours[n] }),
    };
  });
  const unread = headings.filter(
    (_, at) => !Object.values(columns).includes(at) && rows.some(({ cells }) => cells[at]),
  );
  return { format, entries: placed(entries, rows, layout), warnings, unread: filled(unread) };
}
