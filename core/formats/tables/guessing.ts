import { HEX_COLOUR } from './colours.ts';
import type { TableFormat } from './entries.ts';
import { isNumeric, NO_COLUMNS, type Columns } from './headings.ts';
import { filled, splitAtSpaces, type Row } from './rows.ts';

/** A table's rows below its heading, and what their cells hold. */
export interface Layout {
  format: TableFormat;
  columns: Columns;
  body: Row[];
  width: number;
  warnings: string[];
}

const colourAt = (red: number): Partial<Columns> => ({ red, green: red + 1, blue: red + 2 });

/** A letter for each column: n for numbers, h for colours in hex, t for other text. */
const SHAPES: [RegExp, TableFormat, Partial<Columns>][] = [
  [/^nt$/, 'afni-key', { name: 1 }],
  [/^tn$/, 'afni-key', { id: 1, name: 0 }],
  [/^nth$/, 'csv', { name: 1, colour: 2 }],
  [/^n.tnn$/, 'charm', { abbreviation: 1, name: 2, firstLevel: 3, lastLevel: 4 }],
  [/^ntn{3,5}$/, 'freesurfer', { name: 1, ...colourAt(2) }],
  // MRtrix's
  [/^nttn{4}$/, 'csv', { abbreviation: 1, name: 2, ...colourAt(3) }],
  // FSLeyes's
  [/^n{4}t$/, 'csv', { name: 4, ...colourAt(1) }],
  [/^n{7}t$/, 'itksnap', { name: 7, ...colourAt(1) }],
];

function layoutByShape(body: Row[]): Layout | null {
  const data = body.filter(({ cells }) => filled(cells).length > 1 && cells.some(isNumeric));
  const places = [...(data[0]?.cells.keys() ?? [])].filter((at) => data[0].cells[at]);
  const letterOf = (at: number, share: number): string => {
    const cells = filled(data.map((row) => row.cells[at]));
    if (cells.every((cell) => HEX_COLOUR.test(cell) && !isNumeric(cell))) return 'h';
    return cells.filter(isNumeric).length > share * (cells.length - 1) ? 'n' : 't';
  };
  // A faulty id must not make its column text, nor names such as 45 theirs numbers.
  const shapes = [1, 0.5].map((share) => places.map((at) => letterOf(at, share)).join(''));
  const [, format, roles] =
    shapes.flatMap((shape) => SHAPES.filter(([form]) => form.test(shape)))[0] ?? [];
  if (!format) return null;
  const placed = Object.entries({ id: 0, ...roles }).map(([role, at]) => [role, places[at]]);
  const columns = { ...NO_COLUMNS, ...(Object.fromEntries(placed) as Partial<Columns>) };
  return { format, columns, body, width: places[places.length - 1] + 1, warnings: [] };
}

/** How many of the last words are numbers, after an id and one word of a name. */
function numbersAtEnd({ cells }: Row): number {
  return (
    cells.length -
    1 -
    Math.max(
      1,
      cells.findLastIndex((cell) => !isNumeric(cell)),
    )
  );
}

/** Where spaces part the cells, a name is whatever lies between the id and the colour. */
function layoutOfWords(rows: Row[]): Layout | null {
  const isData = ({ cells }: Row): boolean => cells.length > 1 && isNumeric(cells[0]);
  const data = rows.filter(isData);
  const all = (test: (cells: string[]) => boolean): boolean => data.every((row) => test(row.cells));
  if (all((cells) => cells.every(isNumeric))) return layoutByShape(rows);
  const least = data.reduce((count, row) => Math.min(count, numbersAtEnd(row)), 5);
  const leading = [7, 4].find((count) =>
    all((cells) => cells.length > count && cells.slice(0, count).every(isNumeric)),
  );
  if (!leading && least === 2 && all((cells) => cells.length === 5)) return layoutByShape(rows);
  // MRIcron's lists end in a code. In "1 area 45" and "2 area 46" the number tells the names apart.
  const words = new Set(data.map(({ cells }) => cells[1]));
  const hasCode = least === 1 && all((cells) => cells.length === 3) && words.size === data.length;
  const [from, trailing] = [leading ?? 1, !leading && (least >= 3 || hasCode) ? least : 0];
  const kept = hasCode ? 0 : trailing;
  const body = rows.map((row) => {
    if (!isData(row)) return row;
    const { cells } = row;
    const name = cells.slice(from, cells.length - trailing).join(' ');
    return { ...row, cells: [...cells.slice(0, from), name, ...cells.slice(cells.length - kept)] };
  });
  const layout = layoutByShape(body.filter((row) => row.number >= data[0].number));
  if (hasCode)
    layout?.warnings.push('Its first number is taken for the id, and its last left out.');
  return layout;
}

/** Without headings few layouts are certain. A colour table may mix tabs with spaces. */
export function guessLayout(text: string, rows: Row[]): Layout | null {
  const words = text.split('\n').flatMap((line, n) => {
    const cells = splitAtSpaces(line);
    return cells.length > 0 && !cells[0].startsWith('#')
      ? { cells, number: n + 1, spaced: true }
      : [];
  });
  const numbered = words.filter(({ cells }) => cells.length > 1 && /^\d+$/.test(cells[0]));
  const isColourTable = numbered.length > 0 && numbered.every((row) => numbersAtEnd(row) >= 4);
  // In "1 putamen, left" the comma is the name's.
  const isKey =
    2 * numbered.length > words.length &&
    !rows.some(({ cells }) => cells.length > 1 && isNumeric(cells[0]));
  return isColourTable || isKey || rows[0]?.spaced ? layoutOfWords(words) : layoutByShape(rows);
}
