import { MAX_LABEL_ID, type Label } from '../../labels/table.ts';

/** What a table says of one label. Few formats say everything. */
export type LabelEntry = Partial<Label> & { id: number };

/** What reading a table gives. */
export interface ParsedTable {
  format: TableFormat;
  entries: LabelEntry[];
  warnings: string[];
  /** The headings of columns that hold nothing of a label table's. */
  unread: string[];
}

export const TABLE_FORMAT_NAMES = [
  'csv',
  'bids',
  'itksnap',
  'freesurfer',
  'slicer',
  'slicer-csv',
  'workbench',
  'afni-key',
  'afni-niml',
  'afni-atlas',
  'charm',
] as const;
export type TableFormat = (typeof TABLE_FORMAT_NAMES)[number];

/**
 * Null for anything but a label id. Spreadsheets may have turned 1001 into 1001.0, 1,001 or 1.001E+03.
 * 1.000 may be one or a thousand, and 1.00E+03 has lost a digit, so neither is an id.
 */
export function parseLabelId(text = ''): number | null {
  const plain = text
    .normalize('NFKC')
    .trim()
    .replace(/^[+']/, '')
    .replace(/^[1-9]\d{0,2}([,\s'’])\d{3}(\1\d{3})*(?![\de])/i, (all) => all.replace(/\D/g, ''));
  const [, decimals = '', power] = /^\d(?:[.,](\d+))?e\+?(\d+)$/i.exec(plain) ?? [];
  const isExact = power ? decimals.length >= +power : /^\d+([.,](0{0,2}|0{4,}))?$/.test(plain);
  const id = isExact ? Number(plain.replace(',', '.')) : NaN;
  return Number.isInteger(id) && id <= MAX_LABEL_ID ? id : null;
}

export const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'label', 'lut', 'ctab', 'ctbl', 'lt', 'niml'];

export function isTablePath(path: string): boolean {
  return TABLE_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
}
