import { join } from 'node:path';
import type { Atlas } from '../../core/labels/atlas.ts';
import type { StoredMesh } from '../../core/mesh/stored.ts';
import type { VertexData } from '../../core/mesh/vertex-data.ts';
import type { PointSet } from '../../core/points.ts';
import { Problem } from '../../core/problem.ts';
import type { Transform } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import { atlasPaths, writeAtlas } from './atlases.ts';
import { writeBytes, writeTogether } from './atomic.ts';
import { allInOrder } from './errors.ts';
import { writeAffineFile, type AffineExport } from './foreign-transforms.ts';
import { writeMesh } from './meshes.ts';
import { writePoints } from './points.ts';
import { writeTable, type TableExport } from './tables.ts';
import { removeTransform, transformPaths, writeTransform } from './transform-folder.ts';
import { hemispherePaths, writeHemispheres, writeVertexData } from './vertex-data.ts';
import { volumePaths, writeVolume } from './volumes.ts';

interface FileValues {
  volume: Volume;
  labels: Atlas;
  mesh: StoredMesh;
  vertexData: VertexData;
  /** Where there are two, their files' names start with lh. and rh. */
  hemispheres: VertexData[];
  points: PointSet;
  table: TableExport;
  affine: AffineExport;
  /** Its name is that of a folder, and "." is the output folder itself. Null clears it of one. */
  transform: Transform | null;
  json: unknown;
  text: string;
  /** Binary glTF. */
  scene: Uint8Array;
}
type FileKind = keyof FileValues;

export type Content<Kind extends FileKind = FileKind> = {
  [Each in Kind]: { kind: Each; value: FileValues[Each] };
}[Kind];

/** A file of an output folder. Its name may have subfolders, and its extension picks the format. */
export type FolderFile = Content & {
  name: string;
  /** What the app calls it. Without one, the name decides. */
  title?: string;
  /** For a volume, in place of that: what comes before "of" and the first input. */
  label?: string;
};

export interface OutputValues extends FileValues {
  /** A function where what is written depends on the format that the path names. */
  any: Content | ((path: string) => Promise<Content>);
  folder: FolderFile[];
}
export type OutputKind = keyof OutputValues;

interface Entry<Value> {
  /** The files that are written. Without a value, those that are certain. */
  paths(path: string, value?: Value): string[];
  /** May return warnings. */
  write(path: string, value: Value, allLevels: boolean): Promise<string[] | void>;
}

const itself = (path: string): string[] => [path];

function scenePaths(path: string): string[] {
  if (/\.glb$/i.test(path)) return [path];
  throw new Problem(`${path}: A scene is written as binary glTF.`, 'End the name in .glb.');
}

const KINDS: { [Kind in FileKind]: Entry<FileValues[Kind]> } = {
  volume: { paths: volumePaths, write: (path, value) => writeVolume(path, value) },
  labels: { paths: atlasPaths, write: writeAtlas },
  mesh: { paths: itself, write: writeMesh },
  vertexData: { paths: itself, write: writeVertexData },
  hemispheres: { paths: hemispherePaths, write: writeHemispheres },
  points: { paths: itself, write: writePoints },
  table: { paths: itself, write: writeTable },
  affine: { paths: itself, write: writeAffineFile },
  transform: {
    paths: (path, value) => (value === null ? [] : transformPaths(path, value)),
    write: (path, value) => (value ? writeTransform(path, value) : removeTransform(path)),
  },
  json: {
    paths: itself,
    write: (path, value) => writeBytes(path, `${JSON.stringify(value, null, 2)}\n`),
  },
  text: { paths: itself, write: writeBytes },
  scene: { paths: scenePaths, write: writeBytes },
};

export interface PendingFile {
  paths: string[];
  write(): Promise<string[] | void>;
}

function pending<Kind extends FileKind>(
  path: string,
  { kind, value }: Content<Kind>,
  allLevels: boolean,
): PendingFile {
  const { paths, write } = KINDS[kind];
  return { paths: paths(path, value), write: () => write(path, value, allLevels) };
}

/** What is known of an output's files before the operation has run. */
export function foreseenPaths(kind: OutputKind, path: string): string[] {
  if (kind === 'folder') return [];
  return kind === 'any' ? [path] : KINDS[kind].paths(path);
}

/** Only a plain `labels` output can be written without its coarser levels. */
export function pendingFiles(
  kind: OutputKind,
  path: string,
  value: unknown,
  allLevels: boolean,
): PendingFile[] {
  if (kind === 'folder') {
    return (value as FolderFile[]).map((file) => pending(join(path, file.name), file, true));
  }
  const content = (kind === 'any' ? value : { kind, value }) as Content;
  return [pending(path, content, kind === 'any' || allLevels)];
}

/** Writes all of them or none. Returns warnings. */
export async function writePending(files: readonly PendingFile[]): Promise<string[]> {
  const warnings = await writeTogether(() => allInOrder(files.map((file) => file.write())));
  return warnings.flatMap((each) => each ?? []);
}
