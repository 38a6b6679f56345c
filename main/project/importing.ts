import { basename, resolve } from 'node:path';
import type { SeriesChoice } from '../../core/api/dicom.ts';
import { demoHead } from '../../core/demo/head.ts';
import { holdsLabels, underivedVoxels } from '../../core/formats/atlas.ts';
import type { Frame } from '../../core/geometry/frames.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { runsOf } from '../../core/labels/runs.ts';
import { Problem } from '../../core/problem.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { counted } from '../../core/wording.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { dicomAmong } from '../dicom/finding.ts';
import { importSeries } from '../dicom/importing.ts';
import { nameLabels, noticeFor } from '../files/atlases.ts';
import { allInOrder } from '../files/errors.ts';
import { noting, sourcesOf, uploadOf, type Scope } from '../files/scope.ts';
import { hasSpecExtension } from '../files/specs.ts';
import { atlasFamily } from '../files/tables.ts';
import { holdsTable } from '../files/text-kinds.ts';
import { headerPath, readVolume, withoutCompanions } from '../files/volumes.ts';
import { packImage, packLabels, type Origin, type PackedLayer } from './packing.ts';
import { importPieces } from './piece-importing.ts';
import type { PackedPiece } from './piece-packing.ts';

export interface Import {
  scope: Scope;
  /** Volumes, tables that name the labels among them, meshes, vertex data and .spec files. */
  paths: string[];
  /** Tables, whatever their extension. */
  tables?: string[];
  /** Overrides the guess from the voxels' values. */
  as?: 'image' | 'labels';
  /** The surface that vertex data is meant for. */
  surface?: number;
  /** Of meshes that name none. */
  frame?: Frame;
  /** Of the DICOM files and folders among the paths. */
  series?: SeriesChoice;
}

/** One layer if the finest level decides the others. Otherwise each level is kept as a layer. */
function packAtlas(atlas: Atlas, origin: Origin): PackedLayer[] {
  const notice = noticeFor(origin.fileName);
  const { storedLevels, table } = atlas;
  if (!storedLevels) return [packLabels(atlas, origin, notice)];
  if (table.levels === storedLevels.length) {
    const differing = underivedVoxels(atlas);
    const warning = `Its coarser levels disagree with the finest in ${counted(differing, 'voxel')}. The project derives them from the finest.`;
    const warnings = differing > 0 ? [...origin.warnings, warning] : origin.warnings;
    return [packLabels(atlas, { ...origin, warnings }, notice)];
  }
  const warning = 'The volumes of its file do not nest as levels, so each is a layer of its own.';
  return storedLevels.map((ids, n) => {
    const name = `${origin.name}_${n + 1}`;
    const warnings = [...origin.warnings, warning];
    const present = new Set(runsOf(ids, ids.length).ids);
    const labels = table.labels.filter(({ id }) => !atlas.overlapping || present.has(id));
    const header = { ...atlas.header, extraDims: [] };
    const part = { ...atlas, ids, header, table: { ...table, labels } };
    return packLabels(part, { ...origin, name, fileName: fileNameFor(name), warnings }, notice);
  });
}

export async function importFiles(
  request: Import,
  context: Context,
): Promise<(PackedLayer | PackedPiece)[]> {
  const [{ scope, as }, { control }] = [request, context];
  const dicom = await dicomAmong(scope, request.paths);
  const others = request.paths.filter((path) => !dicom.includes(path));
  const paths = await withoutCompanions(scope, others);
  const isTable = await allInOrder(paths.map((path) => holdsTable(scope, path)));
  const tables = [...(request.tables ?? []), ...paths.filter((_, n) => isTable[n])];
  const files = [...new Set(paths.filter((_, n) => !isTable[n]))];
  const [pieces, volumes] = [[] as PackedPiece[], new Set<string>()];
  const isRead = (path: string): boolean =>
    pieces.some(({ piece }) => resolve(piece.sourcePath || piece.fileName) === resolve(path));
  let done = 0;
  const progress = (part: number): void => reportProgress(control, (done + part) / files.length);
  // A .spec says more of its files than they do, so it is read first and they are not read again.
  for (const path of new Set([...files.filter(hasSpecExtension), ...files])) {
    const read = isRead(path)
      ? []
      : await importPieces(noting(scope), path, progress, request.frame);
    if (!read) volumes.add(headerPath(scope, path));
    else done++;
    progress(0);
    pieces.push(...(read ?? []).filter(({ piece }) => !isRead(piece.sourcePath || piece.fileName)));
  }
  const layers = await importSeries(scope, dicom, request.series, context);
  for (const [n, path] of [...volumes].entries()) {
    const own = noting(scope);
    const volume = await readVolume(own, path);
    reportProgress(control, (done + n + 0.5) / (done + volumes.size));
    const fileName = basename(path);
    const sourcePath = uploadOf(scope, path) ? '' : resolve(path);
    const origin = { name: stemOf(fileName), fileName, sourcePath, warnings: volume.warnings };
    if (as ? as === 'image' : !holdsLabels(volume)) {
      layers.push(packImage(volume, { ...origin, sources: sourcesOf(own) }));
      continue;
    }
    // Among several volumes, a CHARM or SARM key is meant for the atlas of that name alone.
    const family = atlasFamily(path, volume);
    const meant = tables.filter((t) => volumes.size === 1 || (atlasFamily(t) ?? family) === family);
    const { atlas, warnings } = await nameLabels(own, path, volume, meant);
    layers.push(...packAtlas(atlas, { ...origin, warnings, sources: sourcesOf(own) }));
  }
  if (tables.length > 0 && layers.every(({ layer }) => layer.kind === 'image')) {
    throw new Problem(
      `${tables[0]}: It is taken for a label table, and there are no labels for it to name.`,
      'Open it together with a label volume.',
    );
  }
  return [...layers, ...pieces];
}

export function importDemo(): PackedLayer[] {
  const { t1, t2, ct, tissue, atlas } = demoHead();
  const origin = (what: string): Origin => {
    const name = `Synthetic ${what}`;
    return {
      name,
      fileName: fileNameFor(`synthetic_${what}`),
      sourcePath: '',
      sources: [],
      warnings: [],
    };
  };
  return [
    packImage(t1, origin('T1')),
    packImage(t2, origin('T2')),
    packImage(ct, origin('CT')),
    packLabels(tissue, origin('tissue')),
    packLabels(atlas, origin('atlas')),
  ];
}
