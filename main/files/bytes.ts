import { pipeline, type Duplex, type Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { sizeOf, streamOf, type Scope } from './scope.ts';

/** Deflate cannot pack more than about 1,032 bytes into one. */
export const BEST_COMPRESSION = 1040;
const MOST_AT_ONCE = 1 << 30;

export function firstBytes(scope: Scope, path: string, count: number): Promise<Uint8Array> {
  return buffer(streamOf(scope, path, count));
}

/** All of a file that is small enough to parse in one piece. */
export async function wholeFile(scope: Scope, path: string, most: number): Promise<Uint8Array> {
  const bytes = await firstBytes(scope, path, most + 1);
  if (bytes.length <= most) return bytes;
  throw new Problem(
    `It is larger than ${byteSize(most)}, the most that Earbar reads of its kind.`,
    'Check that it is the file you meant.',
  );
}

/** What a gzip file says that its last member holds, modulo 4 GB. */
async function statedSize(scope: Scope, path: string, size: number): Promise<number> {
  const end = await buffer(streamOf(scope, path, size, Math.max(0, size - 4)));
  return end.length === 4 ? end.readUInt32LE() : 0;
}

/** Both as one array, if the second follows the first in memory. */
function joined(first: Uint8Array, second: Uint8Array): Uint8Array | null {
  const [{ buffer, byteOffset }, length] = [first, first.length + second.length];
  const follows = second.buffer === buffer && second.byteOffset === byteOffset + first.length;
  return follows ? new Uint8Array(buffer, byteOffset, length) : null;
}

/** Reads a file from front to back, unzipping on the way, so that it is never in memory twice. */
export class ByteReader {
  /** The most that the file can hold. */
  readonly limit: number;
  readonly #stream: Readable;
  readonly #pieces: AsyncIterator<Uint8Array, undefined>;
  #piece: Uint8Array = new Uint8Array();

  private constructor(stream: Readable, limit: number) {
    this.limit = limit;
    this.#stream = stream;
    this.#pieces = stream[Symbol.asyncIterator]();
  }

  static async open(scope: Scope, path: string): Promise<ByteReader> {
    const [first, second] = await firstBytes(scope, path, 2);
    const [stream, size] = [streamOf(scope, path), sizeOf(scope, path)];
    if (first !== 0x1f || second !== 0x8b) return new ByteReader(stream, size);
    // With room for the whole file the pieces lie end to end, and `read` need not copy them.
    const stated = Math.min(await statedSize(scope, path, size), size * BEST_COMPRESSION);
    const chunkSize = Math.max(1 << 20, Math.min(stated + 1, MOST_AT_ONCE));
    // A failure destroys the last stream, and so reaches whoever reads it.
    const unzipped = pipeline(stream, createGunzip({ chunkSize }), () => undefined);
    return new ByteReader(unzipped, size * BEST_COMPRESSION);
  }

  /** Takes the file as it is, even if it starts as a zipped one does. */
  static plain(scope: Scope, path: string): ByteReader {
    return new ByteReader(streamOf(scope, path), sizeOf(scope, path));
  }

  /** The rest of the file through a decoder, which makes at most `growth` bytes of one. */
  through(decoder: Duplex, growth: number): ByteReader {
    const [first, others] = [this.#piece, { [Symbol.asyncIterator]: () => this.#pieces }];
    async function* rest(): AsyncGenerator<Uint8Array> {
      yield first;
      yield* others;
    }
    const decoded = pipeline(rest, decoder, () => undefined);
    return new ByteReader(decoded, this.limit * growth);
  }

  /** The next bytes. There are fewer than asked for only at the end of the file. */
  async read(count: number): Promise<Uint8Array> {
    let bytes: Uint8Array = new Uint8Array();
    let copy: Uint8Array | undefined;
    while (bytes.length < count) {
      if (this.#piece.length === 0) {
        const { value } = await this.#pieces.next();
        if (!value) break;
        this.#piece = new Uint8Array(value.buffer, value.byteOffset, value.length);
      }
      const taken = this.#piece.subarray(0, count - bytes.length);
      this.#piece = this.#piece.subarray(taken.length);
      const whole: Uint8Array | null = bytes.length === 0 ? taken : joined(bytes, taken);
      if (whole) {
        bytes = whole;
        continue;
      }
      if (!copy) (copy = new Uint8Array(count)).set(bytes);
      copy.set(taken, bytes.length);
      bytes = copy.subarray(0, bytes.length + taken.length);
    }
    return bytes;
  }

  /** Puts back bytes that were read too early. */
  unread(bytes: Uint8Array): void {
    this.#piece = joined(bytes, this.#piece) ?? new Uint8Array(Buffer.concat([bytes, this.#piece]));
  }

  /** Reads on to the end, where gzip keeps its checksum. */
  async verify(): Promise<void> {
    while (!(await this.#pieces.next()).done);
  }

  close(): void {
    this.#stream.destroy();
  }
}
