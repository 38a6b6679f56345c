import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { forEachRun, type Patch } from '../../core/labels/patch.ts';
import { Problem } from '../../core/problem.ts';
import { patchChunk, splitByChunk } from '../../core/project/chunks.ts';
import type { Change, LabelsChange } from '../../core/project/edit.ts';
import { describeLayer, insertLabels, labelsOf } from './layers.ts';
import { replacePlan } from './plans.ts';
import { sql } from './statements.ts';

export function outOfStep(): Problem {
  return new Problem(
    'The edit does not fit the stored project, which has changed since this window read it.',
    'Open the project again.',
  );
}

function patchChunks(db: Database, layer: number, grid: Grid, patch: Patch): void {
  let end = 0;
  forEachRun(patch, (start, length) => {
    if (start < end || start + length > voxelCount(grid)) throw outOfStep();
    end = start + length;
  });
  const where = 'WHERE layer = ? AND chunk = ?';
  const read = sql<number[], Uint8Array>(db, `SELECT runs FROM chunks ${where}`).pluck();
  const write = sql(
    db,
    'INSERT INTO chunks VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET runs = excluded.runs',
  );
  for (const [index, part] of splitByChunk(grid, patch)) {
    const runs = patchChunk(read.get(layer, index), part);
    if (!runs) throw outOfStep();
    if (runs.length > 0) write.run(layer, index, runs);
    else sql(db, `DELETE FROM chunks ${where}`).run(layer, index);
  }
}

function replaceLabels(db: Database, { layer, before, after }: LabelsChange): void {
  const stored = new Map(labelsOf(db, layer).map((label) => [label.id, label]));
  const remove = sql(db, 'DELETE FROM labels WHERE layer = ? AND id = ?');
  for (const label of before) {
    if (!isDeepStrictEqual(stored.get(label.id), label)) throw outOfStep();
    stored.delete(label.id);
    remove.run(layer, label.id);
  }
  if (after.some(({ id }) => stored.has(id))) throw outOfStep();
  insertLabels(db, layer, after);
}

/** Applies a change, unless what it says it replaces is not what is stored. */
export function applyChange(db: Database, change: Change): void {
  if ('present' in change) {
    const [table, id] =
      change.kind === 'presence' ? ['layers', change.layer] : ['alignments', change.alignment];
    const update = sql(db, `UPDATE ${table} SET present = ? WHERE id = ? AND present = ?`);
    if (!update.run(+change.present, id, +!change.present).changes) throw outOfStep();
    return;
  }
  if (change.kind === 'plan') {
    if (!replacePlan(db, change)) throw outOfStep();
    return;
  }
  const { kind, grid } = describeLayer(db, change.layer);
  if (kind !== 'labels') throw outOfStep();
  if (change.kind === 'voxels') patchChunks(db, change.layer, grid, change.patch);
  else replaceLabels(db, change);
}
