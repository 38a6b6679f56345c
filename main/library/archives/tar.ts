import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser } from 'tar/parse';
import type { ReadEntry } from 'tar/read-entry';
import { Problem } from '../../../core/problem.ts';
import { sizeOf, streamOf, type Scope } from '../../files/scope.ts';
import { AGAIN, REPACK, type Receiver } from './members.ts';

const FILES = ['File', 'OldFile', 'ContiguousFile'];
/** Headers and padding between one file's bytes and the next's, with room for thousands of folders. */
const MOST_BETWEEN_FILES = 64 << 20;

const NO_ARCHIVE = new Problem('It is not a .tgz, .tar or .zip archive.', REPACK);

function refuseSparse(): never {
  throw new Problem('It holds a sparse file, which Earbar does not unpack.', REPACK);
}

/** The package only parses: what is written, and where, is the receiver's choice. */
export async function readTar(
  scope: Scope,
  path: string,
  isZipped: boolean,
  receiver: Receiver,
): Promise<void> {
  let [hasBegun, hasEnded, read, idle] = [false, false, 0, 0];
  const take = (entry: ReadEntry): void => {
    const { path: name, type, linkpath = '' } = entry;
    hasBegun = true;
    if (type === 'SparseFile') refuseSparse();
    if (FILES.includes(type)) {
      const fill = receiver.file(name, entry.size);
      entry.on('data', (piece) => {
        idle = 0;
        fill?.(piece);
      });
    } else if (type.endsWith('Link')) {
      receiver.link(name, linkpath, type === 'Link' ? 'hard' : 'symbolic');
    } else receiver.other(name, type === 'Directory' ? 'folder' : 'device');
    entry.resume();
  };
  const refuse = (): never => {
    throw hasBegun ? new Problem('The archive is damaged.', AGAIN) : NO_ARCHIVE;
  };
  // The parser calls these from within write(), so what they throw ends the loop below.
  const parser = new Parser({ onReadEntry: take, onwarn: refuse, zstd: false });
  parser.on('ignoredEntry', take);
  parser.on('meta', (text: string) => text.includes(' GNU.sparse.') && refuseSparse());
  parser.on('eof', () => (hasEnded = true));

  const [source, size] = [streamOf(scope, path), sizeOf(scope, path)];
  const pieces: AsyncIterable<Buffer> = isZipped
    ? pipeline(source, createGunzip({ chunkSize: 1 << 18 }), () => undefined)
    : source;
  source.on('data', (piece: Buffer) => (read += piece.length));
  // It reads on past the last member, as gzip keeps its checksum at the very end.
  for await (const piece of pieces) {
    if (!hasEnded) parser.write(piece);
    if ((idle += piece.length) > MOST_BETWEEN_FILES) refuse();
    receiver.progress(read / size);
  }
  if (!hasEnded) throw hasBegun ? new Problem('The file is cut off.', AGAIN) : NO_ARCHIVE;
}
