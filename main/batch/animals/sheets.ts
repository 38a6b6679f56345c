import { parseCells, withoutExcelMarks } from '../../../core/formats/tables/rows.ts';
import { decodeText } from '../../../core/formats/text.ts';
import { wholeFile } from '../../files/bytes.ts';
import { concerning } from '../../files/errors.ts';
import type { Scope } from '../../files/scope.ts';

const MOST_BYTES = 1 << 26;
const MISSING = 'n/a';

/** Without blank lines and comments. */
export async function readLines(scope: Scope, path: string): Promise<string[]> {
  const text = decodeText(await concerning(path, () => wholeFile(scope, path, MOST_BYTES)));
  return withoutExcelMarks(text)
    .split('\n')
    .filter((line) => !/^[\s,;]*(#|$)/.test(line));
}

/** The first line tells the separator. A missing value is an empty cell. */
export function cellsOf(lines: readonly string[]): string[][] {
  const separator = ['\t', ';', ','].find((each) => lines[0]?.includes(each)) ?? '\t';
  return parseCells(lines.join('\n'), separator).data.map((cells) =>
    cells.map((cell) => (cell.trim() === MISSING ? '' : cell.trim())),
  );
}
