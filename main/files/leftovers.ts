import { existsSync, readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { listed } from '../../core/wording.ts';

/** Whether a registration has written to the folder. */
export function wasUsed(folder: string): boolean {
  return existsSync(join(folder, 'report.json'));
}

/** Warns of what an earlier run left in a folder, which would pass for results of the new one. */
export function leftoversIn(folder: string, known: readonly string[]): string[] {
  const paths = known.map((path) => resolve(path) + sep);
  const isKnown = (name: string): boolean =>
    paths.some((path) => path.startsWith(resolve(join(folder, name)) + sep));
  const left = readdirSync(folder)
    .filter((name) => !name.startsWith('.') && !isKnown(name))
    .sort();
  if (left.length === 0) return [];
  return [
    `${folder}: It was used before, and this run does not replace ${listed(left)}. Give each run a folder of its own.`,
  ];
}
