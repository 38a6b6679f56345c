import { MAX_LABEL_ID, type Label } from '../../labels/table.ts';

/** What a table says of one label. Few formats say everything. */
export type LabelEntry = Partial<Label> & { id: number };

/** Null for anything but a label id. Spreadsheets may have turned 1001 into 1001.0 or 1,001. */
export function parseLabelId(text: string | undefined): number | null {
  const plain = (text ?? '')
    .trim()
    .replace(/^(\d{1,3})((?:,\d{3})+)$/, (all) => all.replaceAll(',', ''));
  const id = /^\d+([.,]0{1,2})?$/.test(plain) ? parseInt(plain, 10) : NaN;
  return id >= 0 && id <= MAX_LABEL_ID ? id : null;
}

export const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'label', 'lut'];

export function isTablePath(path: string): boolean {
  return TABLE_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
}
