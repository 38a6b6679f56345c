import { gzipSync } from 'node:zlib';
import { newLabel, type LabelTable } from '../../core/labels/table.ts';
import type { Scope } from '../../main/files/scope.ts';

/** Both parts have one letter for each byte. The second follows the first once it is packed. */
export interface SampleFile {
  name: string;
  plain: string;
  zipped?: string;
  pack?: (bytes: Buffer) => Buffer;
}

/** Sound files, of which the first is opened. */
export interface Sample {
  files: SampleFile[];
  read(scope: Scope, path: string): unknown;
}

export const textOf = (...parts: (Uint8Array | string)[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(part))).toString('latin1');

export function bytesIn({ plain, zipped, pack = gzipSync }: SampleFile) {
  const packed = zipped === undefined ? [] : [pack(Buffer.from(zipped, 'latin1'))];
  return Buffer.concat([Buffer.from(plain, 'latin1'), ...packed]);
}

export const sampleOf = (read: Sample['read'], name: string, content: Uint8Array | string) => ({
  files: [{ name, plain: textOf(content) }],
  read,
});

export const TABLE: LabelTable = {
  levels: 2,
  labels: [
    newLabel(1, { name: 'Striatum', abbreviation: 'Str' }),
    newLabel(2, { name: 'Putamen', abbreviation: 'Pu', parent: 1, level: 2 }),
    newLabel(3, { name: 'Noyau caudé', abbreviation: 'Cd', parent: 1, level: 2 }),
  ],
};
