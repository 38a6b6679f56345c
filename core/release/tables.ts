import { guarded, joinRows } from '../formats/points/cells.ts';
import { rounded } from '../wording.ts';

type Cell = string | number | undefined;

const COLOUR = /^#[\da-f]{6}$/i;

function cellText(cell: Cell = ''): string {
  if (typeof cell === 'number') return rounded(cell, 6);
  const text = cell.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return COLOUR.test(text) ? text : guarded(text) || 'n/a';
}

/** A table as BIDS wants it. No spreadsheet takes a name in it for a formula. */
export function writeTsv(columns: readonly string[], rows: readonly Cell[][]): string {
  return joinRows(
    [columns, ...rows].map((row) => row.map(cellText)),
    '\t',
  );
}
