import { Problem } from '../problem.ts';
import type { Vec3 } from './affine.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reads "-12, 20, 17", also with brackets, typographic minus signs or decimal commas. */
export function parsePoint(text: string): Vec3 {
  const plain = text
    .replace(/[−–]/g, '-')
    .replace(/[()[\]]|mm/gi, ' ')
    .trim();
  const spaced = plain.split(/\s*[,;]\s+|\s+[,;]|;|\s+/);
  // Where spaces or semicolons part the numbers, a comma inside one is its decimal mark.
  const decimal = spaced.length === 3 || (spaced.length > 1 && !/,\s|\s,/.test(plain));
  const cells = decimal ? spaced.map((cell) => cell.replace(',', '.')) : plain.split(/\s*,\s*/);
  const [x, y, z] = cells.map(Number);
  if (cells.length !== 3 || !cells.every((cell) => NUMBER.test(cell)) || !isFinite(x + y + z)) {
    throw new Problem(
      `"${text}" is not a coordinate.`,
      'Give x, y and z in RAS millimetres, as in -12, 20, 17.',
    );
  }
  return [x, y, z];
}
