import { holdsLabels } from '../../core/formats/atlas.ts';
import type { ParsedTable, TableFormat } from '../../core/formats/tables/entries.ts';
import { formatNamed, TABLE_FORMATS } from '../../core/formats/tables/write.ts';
import { defaultName, EMPTY_TABLE, mergeLabels, type LabelTable } from '../../core/labels/table.ts';
import { tableOfAll } from '../../core/mesh/vertex-data.ts';
import { Problem } from '../../core/problem.ts';
import { counted, listed } from '../../core/wording.ts';
import type { Contents } from '../files/input-kinds.ts';
import { hasPointsExtension } from '../files/points.ts';
import { namesTable } from '../files/tables.ts';
import type { Facts } from './info-surfaces.ts';

export function wantsTable({ kind }: Contents, path: string, format?: TableFormat): boolean {
  if (format) return true;
  return kind === 'points' ? !hasPointsExtension(path) && !!formatNamed(path) : namesTable(path);
}

function wholeTable({ entries, unread }: ParsedTable, warnings: string[]): LabelTable {
  if (unread.length > 0) warnings.push(`These columns are left out: ${listed(unread)}.`);
  return mergeLabels(EMPTY_TABLE, entries);
}

/** The label table that a file is, or has within it. */
export async function tableIn(held: Contents, warnings: string[]): Promise<LabelTable> {
  if (held.kind === 'table') return wholeTable(held.value, warnings);
  if (held.kind === 'points' && held.asTable) return wholeTable(await held.asTable(), warnings);
  if (held.kind === 'vertexData' && held.value.kind === 'labels') return tableOfAll(held.value);
  if (held.kind !== 'volume' || !(held.hasTables || holdsLabels(held.value)))
    throw new Problem('It holds no labels, so it has no label table.', 'Choose another format.');
  const { table } = await held.asLabels();
  if (table.labels.every(({ id, name }) => name === defaultName(id)))
    warnings.push('The volume names none of its labels, so the table only lists their ids.');
  return table;
}

export function ofTable({ format, entries, unread, warnings }: ParsedTable): Facts {
  const { levels, labels } = mergeLabels(EMPTY_TABLE, entries);
  const coloured = new Set(entries.filter(({ colour }) => colour).map(({ id }) => id));
  const given = labels.map((each) => ({
    ...each,
    colour: coloured.has(each.id) ? each.colour : null,
  }));
  const rows = given.map(({ id, name, abbreviation, colour, parent }) =>
    [id, name, abbreviation, colour ?? '', parent || ''].map(String),
  );
  const columns = ['Id', 'Name', 'Abbreviation', 'Colour', 'Parent'];
  const used = columns.map((_, at) => rows.some((row) => row[at]));
  return {
    data: { format, levels, labels: given, unreadColumns: unread, warnings },
    lines: [
      `${TABLE_FORMATS[format].title}: ${counted(labels.length, 'label')}${levels > 1 ? ` in ${levels} levels` : ''}.`,
      ...(unread.length > 0 ? [`Columns that are not read: ${listed(unread)}.`] : []),
    ],
    table: {
      columns: columns.filter((_, at) => used[at]),
      rows: rows.map((row) => row.filter((_, at) => used[at])),
    },
  };
}
