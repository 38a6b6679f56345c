import { rounded } from '../wording.ts';
import { guarded, joinRows } from './points/cells.ts';

export type Cell = string | number | null | undefined;

function cellText(cell: Cell): string {
  if (typeof cell !== 'number') return guarded(cell ?? '');
  return Number.isFinite(cell) ? rounded(cell, 5) : '';
}

/** No spreadsheet takes a name in it for a formula. Missing numbers are empty cells. */
export function writeCsv(columns: readonly string[], rows: readonly Cell[][]): string {
  return joinRows(
    [columns, ...rows].map((row) => row.map(cellText)),
    ',',
  );
}
