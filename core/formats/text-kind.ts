import { isFcsv } from './points/fcsv.ts';
import { hasPointHeadings, layoutOf } from './points/layout.ts';
import { recogniseLabelTable } from './tables/read.ts';
import { withoutExcelMarks } from './tables/rows.ts';
import { decodeText } from './text.ts';

/** What a text file holds. A "faulty table" may as well be any other text. */
export type TextKind = 'points' | 'table' | 'faulty table';

function hasPoints(text: string): boolean {
  try {
    return layoutOf(text, 'RAS').body.length > 0;
  } catch {
    return hasPointHeadings(text);
  }
}

/** By the first lines of a file. Rows with an id, a name and x, y and z are points. */
export function kindOfText(start: Uint8Array): TextKind | undefined {
  const text = withoutExcelMarks(decodeText(start));
  if (text.includes('\0')) return undefined;
  if (/^[ \t]*<(VALUE_LABEL_DTABLE|atlas_point_list|ATLAS_POINT)\s/m.test(text)) return 'table';
  if (/^\s*\{/.test(text)) return /"markups"\s*:/.test(text) ? 'points' : undefined;
  if (isFcsv(text) || hasPoints(text)) return 'points';
  try {
    return recogniseLabelTable(start) ? 'table' : undefined;
  } catch {
    return 'faulty table';
  }
}
