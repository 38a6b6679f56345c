import { bytesOf } from '../../volume.ts';
import { decodeText, encodeUtf8 } from '../text.ts';
import { cutOff } from './parsed.ts';

const swapped = (bytes: Uint8Array): Uint8Array =>
  new Uint8Array(bytes).map((_, n) => bytes[n ^ 3]);

/** Reads FreeSurfer's big-endian words from front to back. */
export class WordReader {
  #rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#rest = bytes;
  }

  get left(): number {
    return this.#rest.length;
  }

  bytes(count: number): Uint8Array {
    if (count < 0 || count > this.left) throw cutOff();
    const taken = this.#rest.subarray(0, count);
    this.#rest = this.#rest.subarray(count);
    return taken;
  }

  integers(count: number): Int32Array {
    return new Int32Array(swapped(this.bytes(4 * count)).buffer);
  }

  floats(count: number): Float32Array {
    return new Float32Array(this.integers(count).buffer);
  }

  integer(): number {
    return this.integers(1)[0];
  }

  /** A length, and then a C string. */
  text(): string {
    const bytes = this.bytes(this.integer());
    return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
  }
}

/** A number is one integer, and bytes go as they are. */
export type Part = number | Uint8Array | Int32Array | Uint32Array | Float32Array;

export function textParts(text: string): Part[] {
  const bytes = encodeUtf8(`${text}\0`);
  return [bytes.length, bytes];
}

export function packWords(parts: readonly Part[]): Uint8Array {
  const pieces = parts.map((part) => {
    if (part instanceof Uint8Array) return part;
    return swapped(bytesOf(typeof part === 'number' ? Int32Array.of(part) : part));
  });
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}
