import { basename, dirname, join, resolve } from 'node:path';
import { readAfniExtension } from '../../core/formats/tables/afni.ts';
import type { LabelEntry } from '../../core/formats/tables/entries.ts';
import { readLabelTable } from '../../core/formats/tables/read.ts';
import { stemOf } from '../../core/project/naming.ts';
import type { Volume } from '../../core/volume.ts';
import { firstBytes } from './bytes.ts';
import { concerning } from './errors.ts';
import { canRead, uploadOf, type Scope } from './scope.ts';

const MOST_TABLE_BYTES = 1 << 26;
const FOLDERS_SEARCHED = 4;

export function readTable(scope: Scope, path: string): Promise<LabelEntry[]> {
  return concerning(path, async () =>
    readLabelTable(await firstBytes(scope, path, MOST_TABLE_BYTES)),
  );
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
  const candidates = [sidecarPath(path)];
  for (let n = 0, folder = resolve(path); family && n < FOLDERS_SEARCHED; n++) {
    folder = dirname(folder);
    for (const name of [`${family}_key_table.csv`, `${family}_key_all.txt`]) {
      candidates.push(join(folder, `tables_${family}`, name), join(folder, name));
    }
  }
  return candidates.find((candidate) => canRead(scope, candidate));
}
