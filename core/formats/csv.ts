import { rounded } from '../wording.ts';
import { guarded, joinRows } from './points/cells.ts';

export type Cell = string | number | null | undefined;

function cellText(cell: Cell): string {
  if (typeof cell !== 'number') return guarded(cell ?? '');
  return Number.isFinite(cell) ? rounded(cell, 5) : '';
}

/** No spreadsheet takes a name in it for a formula. Missing numbers are empty cells. */
export function writeCsv(
  columns: readonly string[],
  rows: readonly Cell[][],
  delimiter = ',',
): string {
  return joinRows(
    [columns, ...rows].map((row) => row.map(cellText)),
    delimiter,
  );
}

/** A heading such as "Volume (mm³)" as "Volume (mm3)", which no guess at the encoding garbles. */
const plainHeading = (heading: string): string => heading.replaceAll('³', '3').replaceAll('²', '2');

/** A report's table. Small numbers, such as diffusivities, keep their digits. */
export function writeSheet(columns: readonly string[], rows: readonly Cell[][]): string {
  const exact = (cell: Cell): Cell =>
    typeof cell === 'number' && Number.isFinite(cell) ? String(Number(cell.toPrecision(10))) : cell;
  return writeCsv(
    columns.map(plainHeading),
    rows.map((row) => row.map(exact)),
  );
}
