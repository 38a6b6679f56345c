import { createHash } from 'node:crypto';
import { readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isDicom } from '../dicom/finding.ts';
import { canRead, isFolder, streamOf, type Scope } from '../files/scope.ts';
import { companionsOf, headerPath } from '../files/volumes.ts';
import { VERSION } from '../installation.ts';

/** For a task that depends on this JSON, and on the version of Earbar. */
export function keyOf(dependencies: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify([VERSION, dependencies]))
    .digest('hex');
}

export async function hashOfFile(scope: Scope, path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of streamOf(scope, path)) hash.update(piece as Uint8Array);
  return hash.digest('hex');
}

/**
 * Gives the hash of what a path holds, wherever it lies: a folder's files, a header with its voxels, a DICOM
 * file's series. It remembers them. What cannot be read has none, and is left to its task to report.
 */
export function contentHasher(scope: Scope, output: string): (path: string) => Promise<string> {
  async function ofTree(path: string, above: string[]): Promise<string> {
    if (!canRead(scope, path)) return '';
    if ((await stat(path)).isFile()) return hashOfFile(scope, path).catch(() => '');
    if (!isFolder(scope, path)) return '';
    const real = await realpath(path);
    if (above.includes(real)) return '';
    const parts: string[] = [];
    for (const name of (await readdir(path)).sort()) {
      if (name.startsWith('.') || join(path, name) === output) continue;
      parts.push(name, await ofTree(join(path, name), [...above, real]));
    }
    return keyOf(parts);
  }

  async function ofInput(path: string): Promise<string> {
    if (isFolder(scope, path)) return ofTree(path, []);
    if (await isDicom(scope, path))
      return keyOf([await ofTree(path, []), await ofTree(dirname(path), [])]);
    const parts: string[] = [];
    for (const file of new Set([
      path,
      headerPath(scope, path),
      ...(await companionsOf(scope, path)),
    ]))
      parts.push(await ofTree(file, []));
    return keyOf(parts);
  }

  const known = new Map<string, Promise<string>>();
  return (path) => {
    const hash = known.get(path) ?? ofInput(path).catch(() => '');
    known.set(path, hash);
    return hash;
  };
}
