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

function splitAtSpaces(line: string): string[] {
  const words = [...line.matchAll(/"([^"]*)"|#\s.*|\S+/g)];
  return words.filter(([word]) => !/^#\s/.test(word)).map(([word, quoted]) => quoted ?? word);
}

/** Splits by the separator that gives the most rows that fit: by default, with two cells or more. */
export function splitRows(
  text: string,
  fits = (cells: string[]): boolean => filled(cells).length > 1,
  comment = /^#/,
): Row[] {
  const attempts = ['\t', ';', ',', '|'].map((delimiter) =>
    Papa.parse<string[]>(text, { delimiter, newline: '\n' }),
  );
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
  const tidy = (cell: string): string => cell.replace(/\s+/g, ' ').trim();
  return (spaced ? words : best.data)
    .map((cells, n) => ({ cells: cells.map(tidy), number: n + 1, spaced }))
    .filter(({ cells }) => filled(cells).length > 0 && !comment.test(cells[0]));
}
