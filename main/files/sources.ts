import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { SourceFile } from '../../core/provenance/record.ts';

/** The files that were read to their end, by path. */
export type Sources = Map<string, SourceFile>;

/** Hands a file's bytes on and hashes them, so the hash is of the very bytes that were used. */
export async function* hashing(
  sources: Sources,
  { path, size }: { path: string; size: number },
  open: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const piece of open()) {
    hash.update(piece);
    bytes += piece.length;
    if (bytes === size)
      sources.set(path, { name: basename(path), bytes, sha256: hash.copy().digest('hex') });
    yield piece;
  }
}
