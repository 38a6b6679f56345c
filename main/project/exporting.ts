import { join } from 'node:path';
import type { Atlas } from '../../core/labels/atlas.ts';
import { voxelCount } from '../../core/geometry/grid.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import type { Layer } from '../../core/project/layer.ts';
import {
  fileNameFor,
  exportEnding,
  stemOf,
  transformFolderName,
} from '../../core/project/naming.ts';
import { bytesOf, frameCount, newVolume, VOXEL_ARRAYS } from '../../core/volume.ts';
import type { Volume } from '../../core/volume.ts';
import { alignmentPaths, writeAlignment } from '../aligning/exporting.ts';
import { atlasPaths, protectedPaths, writeImageOrAtlas } from '../files/atlases.ts';
import { refuseToReplace, writeTogether } from '../files/atomic.ts';
import { volumePaths } from '../files/volumes.ts';
import { readAlignment, readAlignments } from './alignments.ts';
import { readLayers, readPacked, sourcePaths } from './layers.ts';
import type { PackedLayer } from './packing.ts';
import { pieceFiles, writePiece } from './piece-exporting.ts';
import { readPiece, readSurfaces } from './pieces.ts';
import type { Project } from './project.ts';
import { inflateFrame } from './untrusted.ts';

export function unpackLayer(packed: PackedLayer): Volume | Atlas {
  const { grid, header } = packed.layer;
  if ('chunks' in packed) {
    return { grid, header, table: packed.layer.table, ids: idsFromChunks(grid, packed.chunks) };
  }
  const data = new VOXEL_ARRAYS[packed.layer.voxelType](voxelCount(grid) * packed.frames.length);
  const what = `The image "${packed.layer.name}"`;
  packed.frames.forEach((frame, n) => bytesOf(data).set(inflateFrame(frame, what), n * frame.size));
  return {
    ...newVolume(grid, data, header),
    scale: packed.layer.scale,
    extensions: packed.extensions,
  };
}

export interface Export {
  packed: PackedLayer;
  path: string;
  allLevels: boolean;
}

/** Returns warnings. */
export function writeLayer({ packed, path, allLevels }: Export): Promise<string[]> {
  return writeTogether(() => writeImageOrAtlas(path, unpackLayer(packed), allLevels));
}

/** No export may replace the project, or a file that it was made from. */
export function protectedIn(project: Project): string[] {
  return [project.path, ...project.read(sourcePaths).flatMap(protectedPaths)];
}

export function protectSources(project: Project, paths: readonly string[]): void {
  refuseToReplace(protectedIn(project), paths);
}

/** The files that exporting a layer writes. */
export function exportPaths(project: Project, layer: Pick<Layer, 'kind'>, path: string): string[] {
  const paths = layer.kind === 'labels' ? atlasPaths(path) : volumePaths(path);
  protectSources(project, paths);
  return paths;
}

/** Each layer's own file name, numbered where two share a stem. */
function distinctFileNames(layers: readonly Layer[], format?: string): string[] {
  const taken = new Set<string>();
  return layers.map(({ kind, fileName }) => {
    // A project may come from anyone, so a stored name is not trusted to stay within the folder.
    const stem = stemOf(fileNameFor(stemOf(fileName)));
    const extension = exportEnding({ kind, fileName }, format);
    let name = stem;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}_${n}`;
    taken.add(name.toLowerCase());
    return name + extension;
  });
}

/** What `exportProject` calls each layer, shape and overlay, by id. */
export function exportedNames(project: Project, format?: string): Map<number, string> {
  const layers = project.read(readLayers);
  const named = distinctFileNames(layers, format).map((name, n) => ({ id: layers[n].id, name }));
  const all = [...named, ...pieceFiles(project.read(readSurfaces))];
  return new Map(all.map(({ id, name }) => [id, name]));
}

/** Writes every layer, surface and transform into a folder. An atlas has all its levels if its source had. */
export async function exportProject(
  project: Project,
  folder: string,
  format?: string,
): Promise<{ written: string[]; warnings: string[] }> {
  const layers = project.read(readLayers);
  const paths = distinctFileNames(layers, format).map((name) => join(folder, name));
  const written = layers.flatMap((layer, n) => exportPaths(project, layer, paths[n]));
  const pieces = pieceFiles(project.read(readSurfaces));
  const piecePaths = pieces.map(({ name }) => join(folder, name));
  protectSources(project, piecePaths);
  written.push(...piecePaths);
  const warnings = layers.flatMap((layer) => (layer.kind === 'labels' && layer.notice) || []);
  for (const [n, { id, header }] of layers.entries()) {
    const packed = project.read((db) => readPacked(db, id));
    const allLevels = frameCount(header) > 1;
    warnings.push(...(await writeLayer({ packed, path: paths[n], allLevels })));
  }
  for (const [n, { id }] of pieces.entries()) {
    const packed = project.read((db) => readPiece(db, id));
    warnings.push(...(await writePiece({ packed, path: piecePaths[n] })));
  }
  for (const { id, names } of project.read(readAlignments)) {
    const alignment = project.read((db) => readAlignment(db, id));
    const request = { alignment, folder: join(folder, transformFolderName(id, names)) };
    protectSources(project, alignmentPaths(request));
    await writeAlignment(request);
    written.push(...alignmentPaths(request));
  }
  return { written, warnings };
}
