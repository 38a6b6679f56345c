import { join } from 'node:path';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { newLabel } from '../../core/labels/table.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import type { Edit } from '../../core/project/edit.ts';
import { newHeader } from '../../core/volume.ts';
import { historyOf } from '../../main/project/journal.ts';
import { readChunks } from '../../main/project/layers.ts';
import { packLabels } from '../../main/project/packing.ts';
import { createProject, type Project } from '../../main/project/project.ts';

/** More than one chunk along each axis, and a whole number of them along none. */
export const GRID: Grid = { dims: [40, 35, 33], affine: scaleAndShift([1, 1, 1], [-19.5, 0, 0]) };
export const VOXELS = voxelCount(GRID);

/** A project whose layer 1 has one label and no labelled voxel. */
export async function emptyProject(folder: string) {
  const path = join(folder, 'study.earbar');
  const table = { levels: 1, labels: [newLabel(1, { name: 'Putamen' })] };
  const atlas = { grid: GRID, header: newHeader(GRID), table, ids: new Uint8Array(VOXELS) };
  const origin = { name: 'labels', fileName: 'labels.nii.gz', sourcePath: '', warnings: [] };
  await createProject(path, [packLabels(atlas, origin)]);
  return path;
}

export function storedIds(project: Project) {
  return Uint32Array.from(
    idsFromChunks(
      GRID,
      project.read((db) => readChunks(db, 1)),
    ),
  );
}

export function nextWrite(project: Project) {
  return { revision: project.read(historyOf).revision, key: crypto.randomUUID() };
}

export function editBetween(before: Uint32Array, after: Uint32Array, title = 'Paint'): Edit {
  return { title, changes: [{ kind: 'voxels', layer: 1, patch: diffLabels(before, after) }] };
}

/** Step n of an editing run that can be replayed: every fifth undoes the one before. */
export function runStep(ids: Uint32Array, n: number) {
  const start = (n * 7919) % (VOXELS - 3000);
  return n % 5 === 0 ? 'undo' : ids.slice().fill(n, start, start + 1 + ((n * 104729) % 3000));
}
