import { basename, dirname, join, resolve } from 'node:path';
import { readAfniExtension } from '../../core/formats/tables/afni.ts';
import type { LabelEntry, ParsedTable, TableFormat } from '../../core/formats/tables/entries.ts';
import { parseLabelTable } from '../../core/formats/tables/read.ts';
import { formatNamed, writeLabelTable } from '../../core/formats/tables/write.ts';
import type { LabelTable } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { stemOf } from '../../core/project/naming.ts';
import type { Volume } from '../../core/volume.ts';
import { writeBytes } from './atomic.ts';
import { wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import { canRead, uploadOf, type Scope } from './scope.ts';

const MOST_TABLE_BYTES = 1 << 26;
const FOLDERS_SEARCHED = 4;

export function parseTable(scope: Scope, path: string): Promise<ParsedTable> {
  return concerning(path, async () =>
    parseLabelTable(await wholeFile(scope, path, MOST_TABLE_BYTES)),
  );
}

/** Adds what is doubtful in it to `warnings`. */
export async function readTable(
  scope: Scope,
  path: string,
  warnings: string[] = [],
): Promise<LabelEntry[]> {
  const table = await parseTable(scope, path);
  warnings.push(...table.warnings.map((text) => `${basename(path)}: ${text}`));
  return table.entries;
}

export interface TableExport {
  table: LabelTable;
  /** Without it, the file's name decides. */
  format?: TableFormat;
}

const isPlainText = (path: string): boolean => /\.txt$/i.test(path);

export const namesTable = (path: string): boolean => isPlainText(path) || !!formatNamed(path);

/** Returns warnings. */
export async function writeTable(path: string, { table, format }: TableExport): Promise<string[]> {
  const chosen = format ?? formatNamed(path);
  if (!chosen && !isPlainText(path)) {
    throw new Problem(
      `${path}: Its extension names no format for a label table.`,
      'End the name in .csv, .tsv, .label, .lut, .ctbl or .niml.lt, or give --format.',
    );
  }
  const { text, warnings } = writeLabelTable(table, chosen ?? 'itksnap');
  if (!chosen)
    warnings.unshift("Several formats end in .txt. This is ITK-SNAP's; --format picks another.");
  await writeBytes(path, text);
  return warnings.map((warning) => `${path}: ${warning}`);
}

/** Where the ITK-SNAP table of a label volume is written. */
export function sidecarPath(volumePath: string): string {
  return `${stemOf(volumePath)}_labels.txt`;
}

/** CHARM or SARM, if a file's name or its volumes' names say so. */
export function atlasFamily(path: string, volume?: Volume): string | undefined {
  const inside = volume ? readAfniExtension(volume.extensions).volumeNames : '';
  return /(?<![a-z])(CHARM|SARM)(?![a-z])/i.exec(`${basename(path)} ${inside}`)?.[1].toUpperCase();
}

/** The table that belongs to a label volume: the one beside it, or the NMT package's key. */
export function findTable(scope: Scope, path: string, volume: Volume): string | undefined {
  // A table that Earbar wrote into the header may hold names changed since the key was read.
  if (readAfniExtension(volume.extensions).own || uploadOf(scope, path)) return undefined;
  const family = atlasFamily(path, volume);
  const stem = stemOf(path);
  const candidates = [sidecarPath(path), ...(/dseg$/.test(stem) ? [`${stem}.tsv`] : [])];
  candidates.push(`${stem}.niml.lt`, `${stem}_ColorTable.ctbl`);
  for (let n = 0, folder = resolve(path); family && n < FOLDERS_SEARCHED; n++) {
    folder = dirname(folder);
    for (const name of [`${family}_key_table.csv`, `${family}_key_all.txt`]) {
      candidates.push(join(folder, `tables_${family}`, name), join(folder, name));
    }
  }
  return candidates.find((candidate) => canRead(scope, candidate));
}
