import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, mkdirSync, mkdtempSync, openSync } from 'node:fs';
import { renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { concerning, whileWriting } from './errors.ts';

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

/** Files that wait for their names. */
interface Batch {
  /** In order. Without a temporary file, the path is to be removed. */
  steps: { path: string; temporary?: string }[];
  /** Those that were not there before. */
  folders: string[];
}

const batches = new AsyncLocalStorage<Batch>();
let onTemporary: ((path: string) => void) | undefined;

/** A thread that is ended cannot tidy up, so it tells another what it is about to make. */
export function announceTemporaries(listener: (path: string) => void): void {
  onTemporary = listener;
}

/** Passes on what a worker of this thread has announced. */
export function relayTemporary(path: string): void {
  onTemporary?.(path);
}

function makeFolder(folder: string, { folders }: Batch): void {
  const missing: string[] = [];
  for (
    let each = resolve(folder);
    !existsSync(each) && each !== dirname(each);
    each = dirname(each)
  )
    missing.unshift(each);
  folders.push(...missing);
  missing.forEach(relayTemporary);
  mkdirSync(folder, { recursive: true });
}

/** Removes a temporary file or an empty folder. The failure that led here is the one to report. */
export function discard(path: string, remove: (path: string) => void = rmSync): void {
  try {
    remove(path);
  } catch {
    // It was never made, or another program has put something into the folder.
  }
}

/** Of what was announced, removes the files that never got their names and the folders left empty. */
export function discardAnnounced(paths: readonly string[]): void {
  for (const path of [...paths].reverse()) {
    discard(path);
    discard(path, rmdirSync);
  }
}

async function inBatch<T>(work: (batch: Batch) => Promise<T>): Promise<T> {
  const outer = batches.getStore();
  if (outer) return work(outer);
  const batch: Batch = { steps: [], folders: [] };
  const named: string[] = [];
  try {
    const result = await batches.run(batch, work, batch);
    for (const { path, temporary } of batch.steps) {
      if (!existsSync(path)) named.push(path);
      await concerning(path, () =>
        temporary ? renameSync(temporary, path) : rmSync(path, { force: true }),
      );
      flushName(path);
    }
    return result;
  } catch (error) {
    for (const { temporary } of batch.steps) if (temporary) discard(temporary);
    for (const path of named) discard(path);
    for (const folder of batch.folders.sort((a, b) => b.length - a.length))
      discard(folder, rmdirSync);
    throw error;
  }
}

/**
 * The files that `work` writes get their names only once all are whole, so a failure leaves neither
 * half an export nor one mixed with an earlier one. Until then they cannot be read back.
 */
export function writeTogether<T>(work: () => Promise<T>): Promise<T> {
  return inBatch(() => work());
}

/** Has `write` fill a temporary file, then renames it, so that no reader meets half a file. */
export function writeAtomically(
  path: string,
  write: (temporary: string) => void | Promise<void>,
): Promise<void> {
  const temporary = join(dirname(path), `.earbar-${randomUUID()}.part`);
  return inBatch((batch) =>
    whileWriting(path, async () => {
      makeFolder(dirname(path), batch);
      onTemporary?.(temporary);
      try {
        // SQLite would not say why it cannot make a file.
        writeFileSync(temporary, '');
        await write(temporary);
        flush(temporary, 'r+');
      } catch (error) {
        discard(temporary);
        throw error;
      }
      batch.steps.push({ path, temporary });
    }),
  );
}

/** Among files that are written together, it goes when they come. */
export function removeFile(path: string): Promise<void> {
  return inBatch(async ({ steps }) => void steps.push({ path }));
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
