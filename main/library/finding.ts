import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { isT1, overriding, withPaths, type Description } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import type { Template } from '../../core/template.ts';
import type { Scope } from '../files/scope.ts';
import { findLayout, type Layout } from '../files/template-layout.ts';
import { readLayout } from '../files/templates.ts';
import { findEntry, namesOnOffer, type Entry } from './entries.ts';

export interface Found extends Layout {
  /** What it may read. */
  scope: Scope;
}

/** Files that include a T1 are the whole template. Any others are added to what the folder's names say. */
export async function describedLayout(
  scope: Scope,
  folder: string,
  { name, files }: Description,
  voxelMm?: number,
): Promise<Found> {
  const given = withPaths(files, (file) => resolve(folder, file));
  if (given.some(isT1)) return { scope, name: name ?? '', files: given, notes: [] };
  const found = await findLayout(scope, folder, voxelMm);
  const called = found.variants?.length ? found.name : (name ?? found.name);
  return { ...found, scope, name: called, files: overriding(found.files, given) };
}

export const widened = (roots: string[] | null, folder: string): Scope => ({
  roots: roots && [...roots, realpathSync(folder)],
  uploads: [],
});

export async function layoutOfEntry(entry: Entry, voxelMm?: number): Promise<Found> {
  const again = 'Remove it from the library and add it again.';
  if (entry.isDamaged)
    throw new Problem(`${entry.name}: Its record is damaged, or from a newer Earbar.`, again);
  if (!existsSync(entry.folder)) {
    const cause = `${entry.name}: Its folder ${entry.folder} is missing.`;
    throw new Problem(cause, `Connect its disk if it is on another. Otherwise: ${again}`);
  }
  return describedLayout(widened(entry.reach, entry.folder), entry.folder, entry, voxelMm);
}

/** The entry that a word on the command line means. What exists under that path comes first. */
export function entryMeant(given: string): Entry | undefined {
  if (existsSync(given) || /[\\/]/.test(given)) return undefined;
  const entry = findEntry(given);
  if (entry) return entry;
  const cause = `${given}: There is no such file or folder, nor a template of that name.`;
  throw new Problem(cause, namesOnOffer(given));
}

/** Reads a template by its folder or its name in the library. */
export async function readNamedTemplate(
  scope: Scope,
  given: string,
  voxelMm?: number,
): Promise<Template> {
  const entry = entryMeant(given);
  const found = entry && (await layoutOfEntry(entry, voxelMm));
  const layout = found ?? (await findLayout(scope, given, voxelMm));
  return readLayout(found?.scope ?? scope, given, layout);
}
