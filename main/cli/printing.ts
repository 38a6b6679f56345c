import { dirname } from 'node:path';
import { isNumeric, type Report } from '../../core/api/operation.ts';
import { counted } from '../../core/wording.ts';

const MOST_HARMED = 30;

/** Names come from files, and a terminal would obey control codes in them. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`Warning: ${printable(warning)}`);
}

function tableLines({ columns, rows }: NonNullable<Report['table']>): string[] {
  const all = [columns, ...rows].map((row) => row.map(String));
  const widths = columns.map((_, c) => all.reduce((most, row) => Math.max(most, row[c].length), 0));
  const numeric = columns.map((_, c) => rows.every((row) => isNumeric(row[c])));
  const pad = (cell: string, c: number): string =>
    numeric[c] ? cell.padStart(widths[c]) : cell.padEnd(widths[c]);
  return all.map((row) => row.map(pad).join('  ').trimEnd());
}

/** A folder with more files than this gets one line. */
const MOST_FILES = 40;

function writtenLines(paths: readonly string[]): string[] {
  const folders = paths.map((path) => dirname(path));
  return paths.flatMap((path) => {
    const folder = dirname(path);
    const all = paths.filter((_, n) => folders[n] === folder);
    if (all.length <= MOST_FILES) return `Wrote ${path}`;
    return path === all[0] ? `Wrote ${all.length} files in ${dirname(path)}` : [];
  });
}

/** Prints one JSON value, or the same for people. Warnings go to standard error either way. */
export function printResult(
  json: boolean,
  data: unknown,
  report: Report,
  written: readonly string[],
): void {
  const harmed = (report.harmed ?? []).map(({ text }) => `${text}.`);
  const unlisted = harmed.splice(MOST_HARMED).length;
  if (unlisted > 0)
    harmed.push(`The list goes on for ${counted(unlisted, 'label')}; --json has them all.`);
  warn([...report.warnings, ...harmed]);
  const lines = [
    ...report.lines,
    ...(report.table ? tableLines(report.table) : []),
    ...writtenLines(written),
  ];
  console.log(json ? JSON.stringify(data) : lines.map(printable).join('\n'));
}

/** A line that stays, above the percentage. */
export function announce(text: string): void {
  console.error((process.stderr.isTTY ? '\r\x1b[K' : '') + printable(text));
}

/** Shows a percentage while the work runs, if a person is watching. */
export async function withProgress<T>(
  work: (onProgress: (fraction: number, note?: string) => void) => Promise<T>,
): Promise<T> {
  const show = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  try {
    return await work((fraction, note = '') =>
      show(
        `${fraction > 0 ? `${Math.round(100 * fraction)}% ` : ''}${note}`.slice(
          0,
          (process.stderr.columns || 80) - 1,
        ),
      ),
    );
  } finally {
    show('');
  }
}
