import { Problem } from '../../problem.ts';
import { describeForeign } from '../foreign.ts';
import { decodeText, undecodableLine } from '../text.ts';
import type { LabelEntry, ParsedTable, TableFormat } from './entries.ts';
import { readItksnapTable } from './itksnap.ts';
import { readKeyTable } from './keys.ts';
import { readAtlasPoints, readValueLabels } from './niml.ts';
import { withoutExcelMarks } from './rows.ts';
import { readWorkbenchList } from './workbench.ts';

/** Each gives null for text that is not its own. */
const READERS: [TableFormat, (text: string) => LabelEntry[] | null][] = [
  ['afni-niml', readValueLabels],
  ['afni-atlas', readAtlasPoints],
  ['itksnap', readItksnapTable],
  ['workbench', readWorkbenchList],
];

function parse(text: string): ParsedTable | null {
  for (const [format, read] of READERS) {
    const entries = read(text);
    if (entries) return { format, entries, warnings: [], unread: [] };
  }
  const table = /^(version https:|\s*<)/.test(text) ? null : readKeyTable(text);
  const isSlicers = table?.format === 'freesurfer' && /^# Color table file/m.test(text);
  return isSlicers ? { ...table, format: 'slicer' } : table;
}

function refuseTwoNames(entries: readonly LabelEntry[]): void {
  const names = new Map<number, string>();
  for (const { id, name = '' } of entries) {
    if ((names.get(id) ?? name) !== name) {
      throw new Problem(
        `Id ${id} is both "${names.get(id)}" and "${name}".`,
        'Keep one of the two rows.',
      );
    }
    names.set(id, name);
  }
}

/** The content decides the format. Null if it has none of them, and a failure if it has one but is faulty. */
export function recogniseLabelTable(bytes: Uint8Array): ParsedTable | null {
  const text = withoutExcelMarks(decodeText(bytes));
  if (text.includes('\0')) return null;
  const line = undecodableLine(bytes);
  if (line > 0) {
    throw new Problem(
      `Line ${line} has letters in an unknown encoding.`,
      'Save the table as UTF-8.',
    );
  }
  const table = parse(text);
  refuseTwoNames(table?.entries ?? []);
  return table?.entries.length ? table : null;
}

export function parseLabelTable(bytes: Uint8Array): ParsedTable {
  const table = recogniseLabelTable(bytes);
  if (table) return table;
  if (/^($|version https:|\s*<)|\0/.test(decodeText(bytes)))
    throw describeForeign(bytes, 'a label table');
  throw new Problem(
    'It holds no label table that Earbar can be sure of.',
    'Use a table of ITK-SNAP, FreeSurfer, Slicer, AFNI or Workbench, or a CSV with "id" and "name" headings.',
  );
}

export function readLabelTable(bytes: Uint8Array): LabelEntry[] {
  return parseLabelTable(bytes).entries;
}
