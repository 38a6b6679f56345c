import { hexColour } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { numberIn } from '../points/cells.ts';
import type { Columns } from './headings.ts';
import type { Row } from './rows.ts';

export const HEX_COLOUR = /^(?:#|0x)?([\da-f]{6})(?:[\da-f]{2})?$/i;

/** From three columns, or from one with such as "255 0 0" or "rgb(255, 0, 0)". */
function channelsIn(cells: string[], { red, green, blue, colour }: Columns): string[] {
  if (Math.min(red, green, blue) >= 0) return [red, green, blue].map((at) => cells[at] ?? '');
  const numbers = cells[colour]?.match(/(?<![#\w.])[\d.]+(?!\w)/g) ?? [];
  return numbers.length === 3 || numbers.length === 4 ? numbers.slice(0, 3) : [];
}

/** Each row's colour, from red, green and blue (up to 255, or all up to 1) or in hex. */
export function coloursIn(
  rows: Row[],
  columns: Columns,
  warnings: string[],
): (string | undefined)[] {
  const triples = rows.map(({ cells }) => channelsIn(cells, columns).map((cell) => numberIn(cell)));
  const scale = triples.flat().some((value) => value > 1) ? 1 : 255;
  const colours = rows.map(({ cells, number }, n) => {
    const triple = triples[n];
    if (triple.length === 0 || triple.some(Number.isNaN)) {
      const digits = HEX_COLOUR.exec(cells[columns.colour] ?? '')?.[1];
      return digits && `#${digits.toLowerCase()}`;
    }
    if (triple.every((value) => value >= 0 && value <= 256))
      return hexColour(triple.map((value) => scale * value));
    throw new Problem(
      `Row ${number} has the colour ${triple.join(', ')}.`,
      'Give red, green and blue from 0 to 255.',
    );
  });
  const isGiven = (cell = ''): boolean => !/^(n\/?a)?$/i.test(cell);
  const unread = rows.find(
    ({ cells }, n) =>
      !colours[n] && [cells[columns.colour], ...channelsIn(cells, columns)].some(isGiven),
  );
  if (unread)
    warnings.push(
      `Colours such as that of row ${unread.number} are not understood, and are left out.`,
    );
  return colours;
}
