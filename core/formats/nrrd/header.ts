import { decodeText } from '../text.ts';
import { lettersOf } from '../volumes/stated.ts';
import type { StoredType } from '../volumes/voxels.ts';

export interface NrrdHeader {
  /** By their names in lower case and without spaces, as NRRD allows either spelling. */
  fields: Map<string, string>;
  keys: Map<string, string>;
  /** The lines after "data file: LIST". */
  listed: string[];
}

/** The first name of each is the one that is written. */
export const TYPE_NAMES: Record<StoredType, string[]> = {
  int8: ['signed char'],
  uint8: ['unsigned char', 'uchar'],
  int16: ['short', 'short int', 'signed short', 'signed short int'],
  uint16: ['unsigned short', 'ushort', 'unsigned short int'],
  int32: ['int', 'signed int'],
  uint32: ['unsigned int', 'uint'],
  int64: ['long long', 'longlong', 'long long int', 'signed long long', 'signed long long int'],
  uint64: ['unsigned long long', 'ulonglong', 'unsigned long long int'],
  float32: ['float'],
  float64: ['double'],
};

export const OWN_KEY = 'Earbar_labels';
export const FLIP_KEY = 'Earbar_flipped';

/** An empty line ends a header. Infinity if there is none, as a detached header needs none. */
export function headerBytes(start: Uint8Array): number {
  const match = /\n\r?\n/.exec(lettersOf(start));
  return match ? match.index + match[0].length : Infinity;
}

export function escapeValue(text: string): string {
  return text.replaceAll('\\', '\\\\').replace(/\r\n?|\n/g, '\\n');
}

export function parseHeader(head: Uint8Array): NrrdHeader {
  const lines = decodeText(head.subarray(0, headerBytes(head))).split('\n');
  const header: NrrdHeader = { fields: new Map(), keys: new Map(), listed: [] };
  for (const [n, line] of lines.entries()) {
    const colon = line.indexOf(':');
    if (colon < 0 || line.startsWith('#')) continue;
    if (line[colon + 1] === '=') {
      const value = line
        .slice(colon + 2)
        .replace(/\\[n\\]/g, (two) => (two === '\\n' ? '\n' : '\\'));
      header.keys.set(line.slice(0, colon), value);
      continue;
    }
    const name = line.slice(0, colon).toLowerCase().replaceAll(' ', '');
    const value = line.slice(colon + 1).trim();
    header.fields.set(name, value);
    if (name === 'datafile' && /^LIST\b/.test(value))
      return { ...header, listed: lines.slice(n + 1) };
  }
  return header;
}
