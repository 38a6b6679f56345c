import Papa from 'papaparse';
import { Problem } from '../../problem.ts';

/** A row's cells, trimmed, and its number as a spreadsheet shows it. */
export interface Row {
  cells: string[];
  number: number;
  /** Spaces part the cells, so a name may have fallen into several. */
  spaced: boolean;
}

export const filled = (cells: string[]): string[] => cells.filter(Boolean);

const MOST_ROWS = 2_000_000;

function requireFewRows(text: string): void {
  if (text.split('\n', MOST_ROWS + 2).length <= MOST_ROWS + 1) return;
  throw new Problem(
    `It has more than ${MOST_ROWS.toLocaleString('en-US')} rows.`,
    'Check that it is the file you meant, or split it.',
  );
}

export function splitAtSpaces(line: string): string[] {
  const words = [...line.matchAll(/"([^"]*)"|#\s.*|\S+/g)];
  return words.filter(([word]) => !/^#\s/.test(word)).map(([word, quoted]) => quoted ?? word);
}

/** A heading without its case, accents, digits and punctuation. */
export function plainWord(heading: string): string {
  return heading.normalize('NFKD').toLowerCase().replace(/\P{L}/gu, '');
}

/**
 * Undoes what Excel does to text: a first line that names the separator, and quotes around each
 * line of a file that it took for one column. Every line keeps its number.
 */
export function withoutExcelMarks(text: string): string {
  // Fixed-width exports pad with NULs. Binary files have other control characters too.
  const unpadded = /[^\P{Cc}\0\t\n]/u.test(text) ? text : text.replace(/(?<!\0)\0+(?=[^\0])/g, '');
  const lines = unpadded.replace(/^"?sep=.?"?[,;\t ]*$/im, '').split('\n');
  const wrapped = (line: string): boolean => /^"([^"]|"")*"\s*$/.test(line);
  const quoted = lines.filter((line) => line.includes('"'));
  if (quoted.length === 0 || !quoted.every(wrapped)) return lines.join('\n');
  const unwrap = (line: string): string => line.trim().slice(1, -1).replaceAll('""', '"');
  return lines.map((line) => (wrapped(line) ? unwrap(line) : line)).join('\n');
}

/** A quote opens a cell even after a space, as in: 1, "putamen, left". */
export function parseCells(text: string, delimiter: string): Papa.ParseResult<string[]> {
  const spaceBeforeQuote = new RegExp(`"[^"]*"|(^|[${delimiter}]) +(?=")`, 'gm');
  const tight = text.replace(spaceBeforeQuote, (all, start?: string) => start ?? all);
  return Papa.parse<string[]>(tight, { delimiter, newline: '\n' });
}

/** Splits by the separator that gives the most rows that fit: by default, with two cells or more. */
export function splitRows(
  text: string,
  fits = (cells: string[]): boolean => filled(cells).length > 1,
  comment = /^#/,
): Row[] {
  requireFewRows(text);
  const attempts = ['\t', ';', ',', '|'].map((delimiter) => parseCells(text, delimiter));
  const score = (rows: string[][]): number => rows.filter(fits).length;
  const best = attempts.reduce((a, b) => (score(b.data) > score(a.data) ? b : a));
  const words = text.split('\n').map(splitAtSpaces);
  const spaced = score(best.data) < score(words) / 2;
  const unclosed = best.errors.find(({ type }) => type === 'Quotes');
  if (unclosed && !spaced) {
    throw new Problem(
      `Row ${(unclosed.row ?? 0) + 1} opens a quote that does not end with its cell.`,
      'Close or remove the quote.',
    );
  }
  const tidy = (cell: string): string =>
    cell
      .replace(/[\u200b\ufeff]/g, '')
      .replace(/\s+/g, ' ')
      .trim();
  return (spaced ? words : best.data)
    .map((cells, n) => ({ cells: cells.map(tidy), number: n + 1, spaced }))
    .filter(({ cells }) => filled(cells).length > 0 && !comment.test(cells[0]));
}
