import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { listed } from '../../core/wording.ts';

/** Whether a registration has written to the folder. */
export function wasUsed(folder: string): boolean {
  return existsSync(join(folder, 'report.json'));
}

const reportSchema = z.object({ inputs: z.object({ scan: z.string(), template: z.string() }) });

/** The scan and the template that a folder's report names, if it has one that does. */
export async function reportedInputs(
  folder: string,
): Promise<{ scan?: string; template?: string }> {
  try {
    return reportSchema.parse(JSON.parse(await readFile(join(folder, 'report.json'), 'utf8')))
      .inputs;
  } catch {
    return {};
  }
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
