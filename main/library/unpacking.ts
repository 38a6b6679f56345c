import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CANCELLED } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { isCancelled, reportProgress, type Context } from '../../native/control.ts';
import { firstBytes } from '../files/bytes.ts';
import { concerning, problemWith } from '../files/errors.ts';
import { ANY_FILE, type Scope } from '../files/scope.ts';
import { AGAIN } from './archives/members.ts';
import { FolderWriter } from './archives/writing.ts';

async function unpackInto(scope: Scope, archive: string, writer: FolderWriter): Promise<string[]> {
  const start = Buffer.from(await firstBytes(scope, archive, 4)).toString('hex');
  if (start === '') throw new Problem('The file is empty.', AGAIN);
  try {
    // Loaded when wanted, so that no other job waits for the two packages.
    if (['504b0304', '504b0506'].includes(start)) {
      const { readZip } = await import('./archives/zip.ts');
      await readZip(scope, archive, writer);
    } else {
      const { readTar } = await import('./archives/tar.ts');
      await readTar(scope, archive, start.startsWith('1f8b'), writer);
    }
  } finally {
    writer.close();
  }
  return writer.finish();
}

/**
 * Unpacks a .tgz, .tar or .zip, whatever it is called, into a folder that is new or empty, and
 * returns warnings. A failure or a cancellation leaves things as they were. The pool ends a
 * cancelled worker at once, so whoever starts this as a job must clear the folder then.
 */
export async function unpack(
  archive: string,
  folder: string,
  { control }: Context,
  scope: Scope = ANY_FILE,
): Promise<string[]> {
  if (existsSync(folder) && (await concerning(folder, () => readdirSync(folder))).length > 0) {
    throw new Problem(`${folder}: It is not empty.`, 'Choose a new folder.');
  }
  const made = await concerning(folder, () => mkdirSync(folder, { recursive: true }));
  const writer = new FolderWriter(folder, (fraction) => {
    if (isCancelled(control)) throw new Problem(CANCELLED);
    reportProgress(control, Math.min(1, fraction));
  });
  try {
    const warnings = await unpackInto(scope, archive, writer);
    return warnings.map((warning) => `${archive}: ${warning}`);
  } catch (error) {
    const own = made ? [folder] : readdirSync(folder).map((name) => join(folder, name));
    for (const path of own) rmSync(path, { recursive: true, force: true });
    throw isCancelled(control) ? new Problem(CANCELLED) : problemWith(archive, error);
  }
}
