import { hexColour } from '../../labels/table.ts';
import { numberIn } from '../points/cells.ts';

const CHANNELS = [
  ['r', 'red'],
  ['g', 'green'],
  ['b', 'blue'],
];
const HEX_HEADINGS = ['colour', 'color', 'hex'];

/** Each row's colour, from columns for red, green and blue (up to 255, or all up to 1) or one in hex. */
export function coloursIn(headings: string[], rows: string[][]): (string | undefined)[] {
  const plain = headings.map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ''));
  const at = (names: string[]): number => plain.findIndex((heading) => names.includes(heading));
  const [places, hexAt] = [CHANNELS.map(at), at(HEX_HEADINGS)];
  const triples = rows.map((cells) => places.map((place) => numberIn(cells[place])));
  const scale = triples.flat().some((value) => value > 1) ? 1 : 255;
  return rows.map((cells, n) => {
    const isTriple = triples[n].every((value) => value >= 0 && value <= 255);
    if (isTriple) return hexColour(triples[n].map((value) => scale * value));
    return /^#?([\da-f]{6})$/i
      .exec(cells[hexAt] ?? '')?.[1]
      .toLowerCase()
      .replace(/^/, '#');
  });
}
