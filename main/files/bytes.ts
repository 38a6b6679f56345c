import { pipeline, type Duplex, type Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { canRead, sizeOf, streamOf, type Scope } from './scope.ts';

/** Deflate cannot pack more than about 1,032 bytes into one. */
export const BEST_COMPRESSION = 1040;
const MOST_AT_ONCE = 1 << 30;
const PIECE_BYTES = 1 << 18;
/** What may follow the last byte that was asked for, and still be inflated to reach the checksum. */
const MOST_SURPLUS = 1 << 20;

export function firstBytes(scope: Scope, path: string, count: number): Promise<Uint8Array> {
  return buffer(streamOf(scope, path, count));
}

/** All of a file that is small enough to parse in one piece. */
export async function wholeFile(scope: Scope, path: string, most: number): Promise<Uint8Array> {
  const isTooLarge = canRead(scope, path) && sizeOf(scope, path) > most;
  // A pipe has no size until it has been read.
  const bytes = isTooLarge ? null : await firstBytes(scope, path, most + 1);
  if (bytes && bytes.length <= most) return bytes;
  throw new Problem(
    `It is larger than ${byteSize(most)}, the most that Earbar reads of its kind.`,
    'Check that it is the file you meant.',
  );
}

/** Both as one array, if the second follows the first in memory. */
function joined(first: Uint8Array, second: Uint8Array): Uint8Array | null {
  const [{ buffer, byteOffset }, length] = [first, first.length + second.length];
  const follows = second.buffer === buffer && second.byteOffset === byteOffset + first.length;
  return follows ? new Uint8Array(buffer, byteOffset, length) : null;
}

/** A project records the hash of a whole file, even of one that was not read to its end. */
function hasher(scope: Scope, path: string): (() => Promise<void>) | undefined {
  return scope.sources && (() => finished(streamOf(scope, path).resume()));
}

/** Gives a file's content from its start, in pieces that lie end to end for so many bytes. */
type Source = (together: number) => Readable;

/** Reads a file from front to back, unzipping on the way, so that it is never in memory twice. */
export class ByteReader {
  /** The most that the file can hold. */
  readonly limit: number;
  /** Null where the content comes only once. */
  readonly #source: Source | null;
  readonly #finishHash?: () => Promise<void>;
  #stream: Readable;
  #pieces: AsyncIterator<Uint8Array, undefined>;
  #piece: Uint8Array = new Uint8Array();
  /** How many bytes the stream has given. */
  #drawn = 0;

  private constructor(source: Source | Readable, limit: number, finishHash?: () => Promise<void>) {
    this.limit = limit;
    this.#source = typeof source === 'function' ? source : null;
    this.#finishHash = finishHash;
    this.#stream = typeof source === 'function' ? source(PIECE_BYTES) : source;
    this.#pieces = this.#stream[Symbol.asyncIterator]();
  }

  static async open(scope: Scope, path: string): Promise<ByteReader> {
    const [first, second] = await firstBytes(scope, path, 2);
    if (first !== 0x1f || second !== 0x8b) return ByteReader.plain(scope, path);
    const unzipped: Source = (together) => {
      const chunkSize = together > PIECE_BYTES ? together + MOST_SURPLUS + 1 : together;
      // A failure destroys the last stream, and so reaches whoever reads it.
      return pipeline(streamOf(scope, path), createGunzip({ chunkSize }), () => undefined);
    };
    return new ByteReader(unzipped, sizeOf(scope, path) * BEST_COMPRESSION, hasher(scope, path));
  }

  /** False at the end of the file. */
  async #draw(): Promise<boolean> {
    const { value } = await this.#pieces.next();
    if (!value) return false;
    this.#drawn += value.length;
    this.#piece = new Uint8Array(value.buffer, value.byteOffset, value.length);
    return true;
  }

  /**
   * Only a header tells how much room the voxels need. So the file is started anew once they are
   * asked for, with room for them all, and they need not be copied.
   */
  async #makeRoomFor(count: number): Promise<void> {
    const position = this.#drawn - this.#piece.length;
    const end = Math.min(position + count, this.limit);
    if (!this.#source || end - position < Math.max(4 * PIECE_BYTES, 2 * this.#drawn)) return;
    this.close();
    this.#stream = this.#source(end <= MOST_AT_ONCE ? end : 16 * PIECE_BYTES);
    this.#pieces = this.#stream[Symbol.asyncIterator]();
    [this.#drawn, this.#piece] = [0, new Uint8Array()];
    while (this.#drawn <= position && (await this.#draw()));
    this.#piece = this.#piece.subarray(this.#piece.length - (this.#drawn - position));
  }

  /** Takes the file as it is, even if it starts as a zipped one does. */
  static plain(scope: Scope, path: string): ByteReader {
    const source: Source = (together) => streamOf(scope, path, Infinity, 0, together);
    return new ByteReader(source, sizeOf(scope, path), hasher(scope, path));
  }

  /** The rest of the file through a decoder, which makes at most `growth` bytes of one. */
  through(decoder: Duplex, growth: number): ByteReader {
    const [first, others] = [this.#piece, { [Symbol.asyncIterator]: () => this.#pieces }];
    async function* rest(): AsyncGenerator<Uint8Array> {
      yield first;
      yield* others;
    }
    const decoded = pipeline(rest, decoder, () => undefined);
    return new ByteReader(decoded, this.limit * growth, this.#finishHash);
  }

  /** The next bytes. There are fewer than asked for only at the end of the file. */
  async read(count: number): Promise<Uint8Array> {
    await this.#makeRoomFor(count);
    let bytes: Uint8Array = new Uint8Array();
    let copy: Uint8Array | undefined;
    while (bytes.length < count && (this.#piece.length > 0 || (await this.#draw()))) {
      const taken = this.#piece.subarray(0, count - bytes.length);
      this.#piece = this.#piece.subarray(taken.length);
      const whole: Uint8Array | null = bytes.length === 0 ? taken : joined(bytes, taken);
      if (whole) {
        bytes = whole;
        continue;
      }
      if (!copy) (copy = new Uint8Array(Math.min(count, this.limit))).set(bytes);
      copy.set(taken, bytes.length);
      bytes = copy.subarray(0, bytes.length + taken.length);
    }
    return bytes;
  }

  /** Puts back bytes that were read too early. */
  unread(bytes: Uint8Array): void {
    this.#piece = joined(bytes, this.#piece) ?? new Uint8Array(Buffer.concat([bytes, this.#piece]));
  }

  /** Reads on to the end, where gzip keeps its checksum. False if much is left, which is not read. */
  async verify(): Promise<boolean> {
    const last = this.#drawn - this.#piece.length + MOST_SURPLUS;
    while (this.#drawn <= last) if (!(await this.#draw())) return true;
    this.close();
    await this.#finishHash?.();
    return false;
  }

  close(): void {
    // A file that was never read from may still fail to open.
    this.#stream.on('error', () => undefined).destroy();
  }
}
