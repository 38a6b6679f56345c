import { totalmem } from 'node:os';
import { createGunzip, createUnzip } from 'node:zlib';
import type { Body, Encoding, VolumePlan } from '../../core/formats/volumes/format.ts';
import { Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { BEST_COMPRESSION, ByteReader, firstBytes } from './bytes.ts';
import { BEST_BZIP2, createBunzip2 } from './bzip2.ts';
import { sizeOf, type Scope } from './scope.ts';

const MOST_VOXEL_BYTES = Math.min(2 ** 32 - 1, totalmem());
const MOST_LINE_BYTES = 1 << 24;
const MOST_SKIPPED_BYTES = 1 << 27;
const SURPLUS =
  'It holds much more than its header says. The rest is not read; check the dimensions.';
const NOTHING = new Uint8Array();

function claimOf({ grid, dataBytes, storage }: VolumePlan): string {
  const bytes = byteSize(Math.max(0, storage.offset) + dataBytes);
  return `Its header claims ${grid.dims.join(' x ')} voxels and ${bytes}`;
}

function cutOff(plan: VolumePlan): Problem {
  return new Problem(`The file is cut off. ${claimOf(plan)}.`, 'Copy or download it again.');
}

/** Every format passes here before memory is taken. `held` is the most that its files can hold. */
function checkSize(plan: VolumePlan, held: number): void {
  const needed = Math.max(0, plan.storage.offset) + plan.dataBytes;
  if (Math.max(needed, plan.finishedBytes ?? 0) > MOST_VOXEL_BYTES) {
    throw needed > held
      ? new Problem(
          `${claimOf(plan)}, more than the file can hold.`,
          'The header is damaged; convert it again.',
        )
      : new Problem(`${claimOf(plan)}, more than Earbar can load.`, 'Crop or split it first.');
  }
  if (needed > held) throw cutOff(plan);
  if (plan.storage.offset > MOST_SKIPPED_BYTES) {
    throw new Problem(
      `Its voxels start ${byteSize(plan.storage.offset)} into the file, and Earbar passes over ${byteSize(MOST_SKIPPED_BYTES)} at most.`,
      'If the header is not damaged, convert the file first.',
    );
  }
}

function decoded(reader: ByteReader, encoding: Encoding, expected: number): ByteReader {
  if (encoding === 'raw' || encoding === 'either') return reader;
  if (encoding === 'bzip2') return reader.through(createBunzip2(), BEST_BZIP2);
  // With room for all the voxels the pieces lie end to end, and need not be copied.
  const room = Math.min(expected + 1, reader.limit * BEST_COMPRESSION, 1 << 30);
  const inflate = encoding === 'gzip' ? createGunzip : createUnzip;
  return reader.through(inflate({ chunkSize: Math.max(1 << 16, room) }), BEST_COMPRESSION);
}

async function skipLines(reader: ByteReader, lines: number): Promise<void> {
  const text = await reader.read(Math.min(MOST_LINE_BYTES, reader.limit));
  let at = 0;
  for (let n = 0; n < lines && at < text.length; n++) at = text.indexOf(10, at) + 1 || text.length;
  reader.unread(text.subarray(at));
}

/** Reads one of `count` equal parts, from a reader that stands at the start of its file. */
export async function readBody(source: ByteReader, plan: VolumePlan, count = 1): Promise<Body> {
  const { start = 0, lines = 0, encoding, offset, text, tailBytes = 0 } = plan.storage;
  const bytes = plan.dataBytes / count;
  if (start > source.limit) throw cutOff(plan);
  await source.read(start);
  if (lines > 0) await skipLines(source, lines);
  const reader = decoded(source, encoding, Math.max(0, offset) + bytes + tailBytes);
  try {
    // A number takes two letters at least, and eight bytes at most.
    checkSize(plan, count * (text ? 4 * reader.limit + 4 : reader.limit));
    const before = await reader.read(Math.max(0, offset));
    let voxels: Uint8Array;
    if (text) {
      const most = Math.min(text.mostBytes, reader.limit, MOST_VOXEL_BYTES);
      voxels = text.parse(await reader.read(most), bytes);
    } else if (offset < 0) {
      const most = Math.min(bytes + MOST_LINE_BYTES, reader.limit, MOST_VOXEL_BYTES);
      voxels = (await reader.read(most)).subarray(-bytes);
      if ((await reader.read(1)).length > 0)
        throw new Problem('Its voxels lie too far into their file.', 'State their offset.');
    } else voxels = await reader.read(bytes);
    if (voxels.length < bytes) throw cutOff(plan);
    const after = await reader.read(tailBytes);
    if (!(await reader.verify())) plan.warnings.push(SURPLUS);
    return { before, voxels, after };
  } finally {
    reader.close();
  }
}

/** Bare voxels can start as a zipped file does, but then they fill their file exactly. */
async function encodingOf(scope: Scope, path: string, plan: VolumePlan): Promise<Encoding> {
  const { encoding, offset } = plan.storage;
  if (encoding !== 'either') return encoding;
  const start = String.fromCharCode(...(await firstBytes(scope, path, 3)));
  const isNamedZipped = /\.(gz|bz2)$/i.test(path);
  if (!isNamedZipped && sizeOf(scope, path) === offset + plan.dataBytes) return 'raw';
  return start === '\x1f\x8b\x08' ? 'gzip' : start === 'BZh' ? 'bzip2' : 'raw';
}

/** Reads voxels that lie in files of their own. */
export async function readApart(scope: Scope, paths: string[], plan: VolumePlan): Promise<Body> {
  let whole: Uint8Array | undefined;
  for (const [n, path] of paths.entries()) {
    const storage = { ...plan.storage, encoding: await encodingOf(scope, path, plan) };
    const reader = ByteReader.plain(scope, path);
    const body = await readBody(reader, { ...plan, storage }, paths.length).finally(() =>
      reader.close(),
    );
    if (paths.length === 1) return body;
    (whole ??= new Uint8Array(plan.dataBytes)).set(body.voxels, n * body.voxels.length);
  }
  return { before: NOTHING, voxels: whole ?? NOTHING, after: NOTHING };
}
