import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, mkdirSync, mkdtempSync, openSync } from 'node:fs';
import { renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { concerning } from './errors.ts';

function flush(path: string, mode: string): void {
  const descriptor = openSync(path, mode);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The new name must be on the disk before, say, the unnamed original of a project is deleted. */
function flushName(path: string): void {
  try {
    flush(dirname(path), 'r');
  } catch {
    // Windows and some network disks cannot flush a folder.
  }
}

/** Has `write` fill a temporary file, then renames it, so that no reader meets half a file. */
export function writeAtomically(
  path: string,
  write: (temporary: string) => void | Promise<void>,
): Promise<void> {
  return concerning(path, async () => {
    mkdirSync(dirname(path), { recursive: true });
    const temporary = join(dirname(path), `.earbar-${randomUUID()}.part`);
    try {
      await write(temporary);
      flush(temporary, 'r+');
      renameSync(temporary, path);
      flushName(path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

export function writeBytes(path: string, content: Uint8Array | string): Promise<void> {
  return writeAtomically(path, (temporary) => writeFile(temporary, content));
}

/** Fails now if no file could be made in the folder later. Leaves nothing behind. */
export function requireWritable(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) {
    throw new Problem('A folder in its path is a file.', 'Choose another folder.');
  }
  // Rights alone do not tell, on a network disk or for root.
  rmdirSync(mkdtempSync(join(nearest, '.earbar-')));
}

function identity(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return null;
  }
}

/** Compares files, not names, so that links and letter case do not hide an input. */
export function refuseToReplace(inputs: readonly string[], outputs: readonly string[]): void {
  // A stranger's project may name any path, such as a server's, so none is looked at needlessly.
  if (!outputs.some(identity)) return;
  const taken = new Set(inputs.flatMap((path) => identity(path) ?? []));
  const clash = outputs.find((path) => taken.has(identity(path) ?? ''));
  if (clash === undefined) return;
  throw new Problem(
    `${clash}: It is an input, and Earbar never overwrites one.`,
    'Choose another name or folder.',
  );
}
