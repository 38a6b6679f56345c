import { NO_VALUE, type Extra, type Place, type Table } from '../../../core/api/operation.ts';
import { writeSheet } from '../../../core/formats/csv.ts';
import type { Content } from '../../files/output-kinds.ts';

/** A heading, a row's value, and the decimals that are shown of it. */
export type Column<Row> = [
  heading: string,
  value: (row: Row) => string | number | null,
  decimals?: number,
];

export const CSV_EXTRA: Record<'csv', Omit<Extra, 'name'>> = {
  csv: { label: 'Table', summary: 'Write the table as CSV, unrounded.', isTable: true },
};

export function tableOf<Row>(
  items: readonly Row[],
  columns: readonly Column<Row>[],
  placeOf?: (row: Row) => Place,
): Table {
  const values = items.map((item) => columns.map(([, value]) => value(item)));
  const rows = values.map((row) =>
    row.map((value, c) => {
      const decimals = columns[c][2];
      if (typeof value !== 'number' || decimals === undefined) return value ?? NO_VALUE;
      return value.toFixed(decimals).replace(/^-([0.]+)$/, '$1');
    }),
  );
  const places = placeOf && items.map(placeOf);
  return { columns: columns.map(([heading]) => heading), rows, values, places };
}

export function csvOf({ columns, rows, values = rows }: Table): Content {
  return { kind: 'text', value: writeSheet(columns, values) };
}
