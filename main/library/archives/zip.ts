import { isUtf8 } from 'node:buffer';
import crc from 'crc-32';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { Problem } from '../../../core/problem.ts';
import { codeOf } from '../../files/errors.ts';
import { uploadOf, type Scope } from '../../files/scope.ts';
import { AGAIN, quoted, REPACK, type Filling, type Receiver } from './members.ts';

const UTF8_FLAG = 0x800;
const [STORED, DEFLATED] = [0, 8];
const [FILE, FOLDER, LINK] = [0o10, 0o04, 0o12];
const LONGEST_TARGET = 4096;

/** macOS and Info-ZIP write UTF-8 without setting the flag that says so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = isUtf8(fileNameRaw) ? UTF8_FLAG : generalPurposeBitFlag;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** yauzl holds a member to its stated size, but leaves the checksum to its caller. */
async function pour(zip: ZipFile, entry: Entry, fill: Filling): Promise<void> {
  const name = quoted(nameOf(entry));
  if (entry.isEncrypted()) throw new Problem(`${name} in it needs a password.`, REPACK);
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new Problem(`${name} in it is packed by a method other than deflate.`, REPACK);
  }
  let sum = 0;
  for await (const piece of await zip.openReadStreamPromise(entry)) {
    sum = crc.buf(piece, sum);
    fill(piece);
  }
  if (sum >>> 0 !== entry.crc32) throw new Problem(`${name} in it is damaged.`, AGAIN);
}

async function readMembers(zip: ZipFile, receiver: Receiver): Promise<void> {
  let read = 0;
  for await (const entry of zip.eachEntry()) {
    const [name, size] = [nameOf(entry), entry.uncompressedSize];
    const type = entry.externalFileAttributes >>> 28 || FILE;
    if (name.endsWith('/') || type === FOLDER) receiver.other(name, 'folder');
    else if (type === LINK && size <= LONGEST_TARGET) {
      const pieces: Uint8Array[] = [];
      await pour(zip, entry, (piece) => pieces.push(piece));
      receiver.link(name, Buffer.concat(pieces).toString(), 'symbolic');
    } else if (type !== FILE) receiver.other(name, 'device');
    else {
      const fill = receiver.file(name, size);
      if (!fill) continue;
      await pour(zip, entry, (piece) => {
        fill(piece);
        read += (piece.length / size) * entry.compressedSize;
        receiver.progress(read / zip.fileSize);
      });
    }
  }
}

export async function readZip(scope: Scope, path: string, receiver: Receiver): Promise<void> {
  const [bytes, options] = [uploadOf(scope, path), { decodeStrings: false, autoClose: false }];
  let zip: ZipFile | undefined;
  try {
    zip = await (bytes
      ? yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options)
      : yauzl.openPromise(path, options));
    await readMembers(zip, receiver);
  } catch (error) {
    if (error instanceof Problem || codeOf(error)) throw error;
    throw new Problem('The archive is cut off or damaged.', AGAIN);
  } finally {
    zip?.close();
  }
}
