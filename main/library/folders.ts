import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { codeOf, concerning } from '../files/errors.ts';
import { dataFolder } from '../installation.ts';

// The library has no index for two writers to fight over. Each template and each pair is a folder,
// which is filled aside, and comes and goes by one renaming.

const ABANDONED_MS = 24 * 3600 * 1000;

export function libraryFolder(): string {
  return resolve(process.env.EARBAR_LIBRARY || join(dataFolder(), 'library'));
}

export function subfolders(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
}

const erase = (path: string): void => rmSync(path, { recursive: true, force: true });

/** Lends an empty folder on the library's disk. What is left in it goes, as does what a killed process left. */
export async function withStaging<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const staging = join(libraryFolder(), '.earbar-staging');
  const folder = join(staging, randomUUID());
  await concerning(libraryFolder(), () => mkdirSync(folder, { recursive: true }));
  try {
    for (const old of subfolders(staging)) {
      const changed = statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - changed > ABANDONED_MS) erase(old);
    }
    return await work(folder);
  } finally {
    erase(folder);
  }
}

/** False if the place is taken. */
export function install(staged: string, place: string): boolean {
  mkdirSync(dirname(place), { recursive: true });
  try {
    renameSync(staged, place);
    return true;
  } catch (error) {
    if (existsSync(place)) return false;
    throw error;
  }
}

export function uninstall(place: string): Promise<void> {
  return withStaging((bin) =>
    concerning(place, () => {
      try {
        renameSync(place, join(bin, 'removed'));
      } catch (error) {
        // Another writer was quicker.
        if (codeOf(error) !== 'ENOENT') throw error;
      }
    }),
  );
}
