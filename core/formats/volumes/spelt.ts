import { Problem } from '../../problem.ts';
import { bytesOf, VOXEL_ARRAYS, type VoxelType } from '../../volume.ts';
import type { Storage } from './format.ts';
import { damagedHeader, lettersOf } from './stated.ts';

const MOST_LETTERS = 64;
const MOST_FILES = 1 << 16;

const notANumber = (word: string): Problem =>
  new Problem(`Its voxels hold "${word}", which is no number of their type.`, 'Convert it again.');

function numberOf(word: string): number {
  const value = /^[+-]?inf/i.test(word) ? Number(word.replace(/inf.*/i, 'Infinity')) : Number(word);
  if (Number.isNaN(value) && !/nan/i.test(word)) throw notANumber(word);
  return value;
}

/** Voxels that are written as decimal numbers. */
export function decimalText(type: VoxelType, dataBytes: number): Storage['text'] {
  const Voxels = VOXEL_ARRAYS[type];
  const isGap = (byte: number): boolean => byte <= 32 || byte === 44;
  return {
    mostBytes: (MOST_LETTERS * dataBytes) / Voxels.BYTES_PER_ELEMENT + 1024,
    parse(text, bytes) {
      const values = new Voxels(Math.floor(bytes / Voxels.BYTES_PER_ELEMENT));
      let count = 0;
      for (let at = 0; at < text.length && count < values.length; at++) {
        let word = '';
        while (at < text.length && !isGap(text[at])) {
          word += String.fromCharCode(text[at++]);
          if (word.length > MOST_LETTERS) throw notANumber(`${word.slice(0, 20)}…`);
        }
        if (!word) continue;
        const value = (values[count++] = numberOf(word));
        if (!type.startsWith('float') && values[count - 1] !== value) throw notANumber(word);
      }
      return bytesOf(values.subarray(0, count));
    },
  };
}

/** Voxels that are written as two hexadecimal digits for each byte. */
export function hexText(dataBytes: number): Storage['text'] {
  return {
    mostBytes: 4 * dataBytes + 1024,
    parse(text, bytes) {
      const values = new Uint8Array(bytes);
      let digits = 0;
      for (let at = 0; at < text.length && digits < 2 * bytes; at++) {
        if (text[at] <= 32) continue;
        const digit = parseInt(String.fromCharCode(text[at]), 16);
        if (Number.isNaN(digit)) throw notANumber(lettersOf(text.subarray(at, at + 1)));
        values[Math.floor(digits / 2)] |= digits++ % 2 ? digit : digit << 4;
      }
      return values.subarray(0, Math.floor(digits / 2));
    },
  };
}

function numbered(field: string): string[] | null {
  const words = field.split(/\s+/);
  const last = words.findLastIndex((word) => !/^-?\d+$/.test(word));
  const [pattern, [from, to, step = 1]] = [
    words.slice(0, last + 1).join(' '),
    words.slice(last + 1).map(Number),
  ];
  if (to === undefined || !/%\d{0,2}d/.test(pattern)) return null;
  const length = Math.floor((to - from) / step) + 1;
  if (!(length > 0 && length <= MOST_FILES)) return [];
  return Array.from({ length }, (_, n) =>
    pattern.replace(/%(\d{0,2})d/, (_, width: string) =>
      String(from + n * step).padStart(Number(width), width.startsWith('0') ? '0' : ' '),
    ),
  );
}

/** NRRD and MetaImage name one file, a pattern with its numbers, or a LIST on the following lines. */
export function fileNames(field: string, following: string[], voxels: number): string[] {
  const listed = following.map((line) => line.trim()).filter(Boolean);
  const names = /^LIST(\s+\dD?)?$/.test(field) ? listed : (numbered(field) ?? [field]);
  if (names.length > 0 && names.length <= MOST_FILES && voxels % names.length === 0) return names;
  throw damagedHeader(`Its ${voxels} values cannot be shared among ${names.length} files.`);
}

/** A count of bytes or lines to pass over. */
export function skipOf(text: string | undefined, least: number): number {
  const count = Number(text ?? 0);
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw damagedHeader(`It says to pass over ${text?.slice(0, 20)} before its voxels.`);
}
