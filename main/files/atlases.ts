import { writeFile } from 'node:fs/promises';
import { atlasFromVolume, volumeFromAtlas } from '../../core/formats/atlas.ts';
import { ITKSNAP_MAX_ID, writeItksnapTable } from '../../core/formats/tables/itksnap.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { D99_NOTICE } from '../../core/library/known.ts';
import { messageOf } from '../../core/problem.ts';
import type { Volume } from '../../core/volume.ts';
import { counted } from '../../core/wording.ts';
import { writeAtomically } from './atomic.ts';
import { concerning } from './errors.ts';
import type { Scope } from './scope.ts';
import { findTable, readTable, sidecarPath } from './tables.ts';
import { inputPaths, volumePaths, writeVolume } from './volumes.ts';

/** The terms that an atlas's authors set, where its file name tells which atlas it is. */
export function noticeFor(fileName: string): string {
  return /(?<![a-z\d])D99(?!\d)/i.test(fileName) ? D99_NOTICE : '';
}

/** Names the labels of a volume from the given tables or, failing those, from one that is found. */
export async function nameLabels(
  scope: Scope,
  path: string,
  volume: Volume,
  tablePaths: readonly string[],
): Promise<{ atlas: Atlas; warnings: string[] }> {
  const ofTables: string[] = [];
  const entries = await Promise.all(tablePaths.map((each) => readTable(scope, each, ofTables)));
  const found = tablePaths.length === 0 && findTable(scope, path, volume);
  try {
    if (found) entries.push(await readTable(scope, found, ofTables));
  } catch (error) {
    if (found) scope.sources?.delete(found);
    ofTables.push(`A label table was found but not used. ${messageOf(error)}`);
  }
  const { atlas, warnings } = await concerning(path, () => atlasFromVolume(volume, entries.flat()));
  return { atlas, warnings: [...warnings, ...ofTables] };
}

export function atlasPaths(path: string): string[] {
  return [...volumePaths(path), sidecarPath(path)];
}

/** The files that must not be overwritten once a volume has been read from this path. */
export function protectedPaths(path: string): string[] {
  return [...inputPaths(path), sidecarPath(path)];
}

/** Writes the labels, and an ITK-SNAP table beside them. Returns warnings. */
export async function writeAtlas(
  path: string,
  atlas: Atlas,
  allLevels: boolean,
): Promise<string[]> {
  const { labels } = atlas.table;
  const fitting = labels.filter(({ id }) => id <= ITKSNAP_MAX_ID);
  const warnings = await writeVolume(path, volumeFromAtlas(atlas, allLevels));
  await writeAtomically(sidecarPath(path), (file) => writeFile(file, writeItksnapTable(fitting)));
  if (fitting.length === labels.length) return warnings;
  return [
    ...warnings,
    `ITK-SNAP holds no id above 65,535, so its table leaves out ${counted(labels.length - fitting.length, 'label')}. The volume has them all.`,
  ];
}

/** Returns warnings. */
export async function writeImageOrAtlas(
  path: string,
  value: Volume | Atlas,
  allLevels: boolean,
): Promise<string[]> {
  return 'ids' in value ? writeAtlas(path, value, allLevels) : writeVolume(path, value);
}
