import { createReadStream, existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import { Problem } from '../../core/problem.ts';
import type { SourceFile } from '../../core/provenance/record.ts';
import { hashing, type Sources } from './sources.ts';

/** The files that a piece of work may touch. */
export interface Scope {
  /** Real paths of folders. Null allows every file. */
  roots: string[] | null;
  /** Files that came as bytes. Each is found by its name. */
  uploads: { name: string; bytes: Uint8Array }[];
  /** Where given, it learns of each file that is read. */
  sources?: Sources;
}

export const ANY_FILE: Scope = { roots: null, uploads: [] };

/** Follows links as far as the path exists. Null for a link that leads nowhere. */
function realPath(path: string): string | null {
  if (existsSync(path)) return realpathSync(path);
  if (dirname(path) === path) return path;
  const folder = realPath(dirname(path));
  if (folder === null) return null;
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  return isFolder && lstatSync(path, { throwIfNoEntry: false })
    ? null
    : join(folder, basename(path));
}

export function isWithin({ roots }: Scope, path: string): boolean {
  if (roots === null) return true;
  // The system follows a link before "..", and resolve() does not, so the two could disagree.
  const real = path.split(/[\\/]/).includes('..') ? null : realPath(resolve(path));
  return roots.some((root) => {
    const below = relative(root, real ?? '');
    return real !== null && below.split(sep)[0] !== '..' && !isAbsolute(below);
  });
}

export function requireWithin(scope: Scope, path: string): void {
  if (isWithin(scope, path)) return;
  throw new Problem(
    `${path}: It lies outside the folders that are served.`,
    'Start Earbar again with --folder and its folder, as in "npm start -- --folder /data".',
  );
}

export function uploadOf(scope: Scope, path: string): Uint8Array | undefined {
  return scope.uploads.find(({ name }) => name === path)?.bytes;
}

export function canRead(scope: Scope, path: string): boolean {
  return uploadOf(scope, path) !== undefined || (existsSync(path) && isWithin(scope, path));
}

export function isFolder(scope: Scope, path: string): boolean {
  return !uploadOf(scope, path) && canRead(scope, path) && statSync(path).isDirectory();
}

export function sizeOf(scope: Scope, path: string): number {
  return uploadOf(scope, path)?.length ?? statSync(path).size;
}

/** The same files, with a fresh note of which of them are read. */
export function noting(scope: Scope): Scope {
  return { ...scope, sources: new Map() };
}

/** What was read through a scope that `noting` gave. */
export function sourcesOf({ sources }: Scope): SourceFile[] {
  return [...(sources?.values() ?? [])];
}

const ONE_AHEAD = { highWaterMark: 1 };

/** Each piece is a copy, as readers change them in place. */
function* piecesOf(bytes: Uint8Array, pieceBytes: number): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += pieceBytes)
    yield Buffer.from(bytes.subarray(at, at + pieceBytes));
}

/** A file, or its bytes from `start` up to `most`. */
export function streamOf(
  scope: Scope,
  path: string,
  most = Infinity,
  start = 0,
  pieceBytes = 1 << 20,
): Readable {
  function open(): Readable {
    const bytes = uploadOf(scope, path);
    if (bytes) return Readable.from(piecesOf(bytes.subarray(start, most), pieceBytes), ONE_AHEAD);
    requireWithin(scope, path);
    const range = { start: start || undefined, end: most - 1 };
    return createReadStream(path, { ...range, highWaterMark: pieceBytes });
  }
  if (!scope.sources || start > 0 || !canRead(scope, path)) return open();
  return Readable.from(hashing(scope.sources, { path, size: sizeOf(scope, path) }, open));
}
