import { dirname, resolve } from 'node:path';
import { Problem } from '../../../core/problem.ts';
import { canRead, type Scope } from '../../files/scope.ts';
import { entitiesOf, inOrder, labelOf, type Scan } from './scan.ts';
import { cellsOf, readLines } from './sheets.ts';

const SCAN = /^(scans?|t1w?|files?|filename|paths?|images?)$/;
const ENTITIES = {
  sub: /^(id|name|animal|monkey|sub|(subject|participant)(id)?)$/,
  ses: /^(ses|session(id)?)$/,
  run: /^run$/,
};

export const isList = (path: string): boolean => /\.(txt|lst|list|csv|tsv)$/i.test(path);

const plain = (heading: string): string => labelOf(heading).toLowerCase().replace(/^t2w$/, 't2');

/**
 * One path on each line, or a table whose headings name the scan, the animal, and any of `inputs`. Its
 * other columns are covariates. A path starts from the list's folder, or else from the current one.
 */
export async function scansOfList(scope: Scope, list: string, inputs: string[]): Promise<Scan[]> {
  const lines = await readLines(scope, list);
  const located = (given: string): string => {
    const [beside, here] = [resolve(dirname(list), given), resolve(given)];
    return !canRead(scope, beside) && canRead(scope, here) ? here : beside;
  };
  const [headings = [], ...rows] = cellsOf(lines);
  const column = (pattern: RegExp): number =>
    headings.findIndex((each) => pattern.test(plain(each)));
  const own = column(SCAN);
  if (lines.length <= +(own >= 0))
    throw new Problem(`${list}: It names no scan.`, 'Put the path of one on each line.');
  if (own < 0) {
    const paths = lines.map((line) => located(line.trim().replace(/^"(.*)"$/, '$1')));
    if (headings.filter(Boolean).length > 1 && !canRead(scope, paths[0]))
      throw new Problem(
        `${list}: None of its columns is headed "scan".`,
        'Add a line of headings.',
      );
    return paths.map((path) => ({ path, entities: entitiesOf(path), inputs: {}, covariates: {} }));
  }

  const named = Object.entries(ENTITIES).map(([key, pattern]) => [key, column(pattern)] as const);
  const inputOf = (heading: string): string | undefined =>
    inputs.find((name) => plain(name) === plain(heading));
  return rows.map((cells, n) => {
    if (!cells[own])
      throw new Problem(`${list}: Its entry ${n + 1} has no scan.`, 'Give one, or remove the row.');
    const path = located(cells[own]);
    const scan: Scan = { path, entities: entitiesOf(path), inputs: {}, covariates: {} };
    headings.forEach((heading, c) => {
      const [cell = '', input, key] = [
        cells[c],
        inputOf(heading),
        named.find(([, at]) => at === c)?.[0],
      ];
      if (key) scan.entities[key] = labelOf(cell.replace(`${key}-`, '')) || scan.entities[key];
      else if (input && cell) (scan.inputs[input] ??= []).push(located(cell));
      else if (!input && heading && c !== own) scan.covariates[heading] = cell;
    });
    return { ...scan, entities: inOrder(scan.entities) };
  });
}
