import Papa from 'papaparse';
import type { Vec3 } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';
import { rounded } from '../../wording.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Such a cell would be a formula or start a comment, unless an apostrophe precedes it. */
const FORMULA = /^'*([=+\-@]|#(?!\d))/;

/** NaN unless the cell is one number. It may have a decimal comma, a typographic minus or "mm". */
export function numberIn(cell = ''): number {
  const plain = cell
    .normalize('NFKC')
    .trim()
    .replace(/[−–‐]/g, '-')
    .replace(',', '.')
    .replace(/mm$/, '')
    .trimEnd();
  return NUMBER.test(plain) ? Number(plain) : NaN;
}

export function pointIn(cells: readonly (string | undefined)[], row: number): Vec3 {
  const [x, y, z] = cells.map(numberIn);
  const wrong = [x, y, z].findIndex((value) => !Number.isFinite(value));
  if (wrong < 0) return [x, y, z];
  const found = cells[wrong] ? `"${cells[wrong].slice(0, 40)}"` : 'nothing';
  throw new Problem(
    `Row ${row} has ${found} where its ${'xyz'[wrong]} coordinate belongs.`,
    'Give a number, or remove the row.',
  );
}

export function coordinateCells(point: Vec3): string[] {
  return point.map((value) => rounded(value, 6));
}

export function guarded(text: string): string {
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

export function unguarded(cell = ''): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

export function joinRows(rows: string[][], delimiter: string): string {
  return rows.map((row) => `${Papa.unparse([row], { delimiter })}\n`).join('');
}
