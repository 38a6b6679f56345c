import { encodeUtf8 } from './formats/text.ts';

/** Fowler, Noll and Vo's hash. It tells versions apart, and is no signature. */
export function hashOf(text: string): number {
  const step = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193);
  return encodeUtf8(text).reduce(step, 0x811c9dc5) >>> 0;
}
