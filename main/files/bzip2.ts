import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { Problem } from '../../core/problem.ts';

/** A block of some forty bytes can stand for 46 MB. */
export const BEST_BZIP2 = 1.2e6;
const AGAIN = 'Copy or download it again.';

function* blocks(packed: Uint8Array): Generator<Uint8Array> {
  const pieces = [packed];
  const bits = bitIterator(() => {
    const piece = pieces.pop();
    if (!piece?.length) throw new Problem('The file is cut off.', AGAIN);
    return piece;
  });
  do {
    const size = 100000 * bzip2.header(bits);
    const work = new Int32Array(size);
    for (let sum: number | null = 0; sum !== null;) {
      let [block, length] = [Buffer.alloc(size), 0];
      const put = (byte: number): void => {
        if (length === block.length) block = Buffer.concat([block], 2 * length);
        block[length++] = byte;
      };
      sum = bzip2.decompress(bits, put, work, size, sum);
      if (length > 0) yield block.subarray(0, length);
    }
  } while (packed[bits.bytesRead] === 0x42);
}

/** The package's own stream unpacks all that it is given at once. This one waits after each block. */
export function createBunzip2(): Duplex {
  return Duplex.from(async function* (source: AsyncIterable<Uint8Array>) {
    const packed = await buffer(source);
    try {
      yield* blocks(packed);
    } catch (error) {
      throw error instanceof Problem
        ? error
        : new Problem('Its compressed data is damaged.', AGAIN);
    }
  });
}
