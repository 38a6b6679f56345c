import type { Table } from '../../core/api/operation.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { call } from '../api/call.ts';
import { replacingIfConfirmed } from '../project/exporting.ts';
import { notify } from './notices.ts';
import { choosePaths } from './paths.ts';

export interface Sorting {
  column: number;
  descending: boolean;
}

const names = new Intl.Collator('en', { numeric: true });

/** The rows' numbers in the order shown. Missing values come last either way. */
export function orderOf({ rows, values = rows }: Table, sorting: Sorting | null): number[] {
  const order = values.map((_, n) => n);
  if (!sorting) return order;
  const sign = sorting.descending ? -1 : 1;
  return order.sort((first, second) => {
    const [a, b] = [values[first][sorting.column], values[second][sorting.column]];
    if (a === null || b === null) return +(a === null) - +(b === null);
    const isNumber = Number.isFinite(+a) && Number.isFinite(+b);
    return sign * (isNumber ? +a - +b : names.compare(String(a), String(b)));
  });
}

export async function exportTable(
  title: string,
  { columns, rows, values = rows }: Table,
): Promise<void> {
  const suggestion = `${stemOf(fileNameFor(title.replaceAll(' ', '_')))}.csv`;
  const [chosen] = await choosePaths('csv', suggestion);
  if (!chosen) return;
  const path = /\.csv$/i.test(chosen) ? chosen : `${chosen}.csv`;
  const result = await replacingIfConfirmed((_, replace) =>
    call('exportTable', { path, columns, rows: values, replace }),
  );
  if (result) notify('info', `Exported ${path}`);
}
