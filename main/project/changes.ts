import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { forEachRun, type Patch } from '../../core/labels/patch.ts';
import { Problem } from '../../core/problem.ts';
import { patchChunk, splitByChunk } from '../../core/project/chunks.ts';
import type { Change, LabelsChange } from '../../core/project/edit.ts';
import { readItem, writeItem, type Item } from './items.ts';
import { describeLayer, gridOf, insertLabels, labelsOf } from './layers.ts';
import { unpackChange } from './packing.ts';
import { replacePlan } from './plans.ts';
import { sql } from './statements.ts';

export function outOfStep(): Problem {
  return new Problem(
    'The edit does not fit the stored project, which has changed since this window read it.',
    'Open the project again.',
  );
}

/** Hears of each item before it changes. */
type Watcher = (item: Item) => void;

/** A row of `changes`, held to the size of its layer. */
export function readChange(db: Database, layer: number, kind: string, body: Uint8Array): Change {
  return unpackChange(layer, kind, body, kind === 'voxels' ? voxelCount(gridOf(db, layer)) : 0);
}

function gridToEdit(db: Database, layer: number): Grid {
  const { kind, grid } = describeLayer(db, layer);
  if (kind !== 'labels') throw outOfStep();
  return grid;
}

function partsOf(grid: Grid, patch: Patch): Map<number, Patch> {
  let end = 0;
  forEachRun(patch, (start, length) => {
    if (start < end || start + length > voxelCount(grid)) throw outOfStep();
    end = start + length;
  });
  return splitByChunk(grid, patch);
}

function patchItem(db: Database, item: Item, parts: Patch[]): void {
  const runs = patchChunk(readItem(db, item), ...parts);
  if (!runs) throw outOfStep();
  writeItem(db, item, runs);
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

function applyToTables(
  db: Database,
  change: Exclude<Change, { kind: 'voxels' }>,
  watch?: Watcher,
): void {
  if ('present' in change) {
    const [table, id] =
      change.kind === 'presence'
        ? (['layers', change.layer] as const)
        : (['alignments', change.alignment] as const);
    watch?.([table, id]);
    const update = sql(db, `UPDATE ${table} SET present = ? WHERE id = ? AND present = ?`);
    if (!update.run(+change.present, id, +!change.present).changes) throw outOfStep();
  } else if (change.kind === 'plan') {
    watch?.(['plans', (change.before ?? change.after)?.id ?? '']);
    if (!replacePlan(db, change)) throw outOfStep();
  } else {
    gridToEdit(db, change.layer);
    watch?.(['labels', change.layer]);
    replaceLabels(db, change);
  }
}

/** Bounds the memory that a long replay takes. */
const MOST_WAITING = 1 << 22;

/**
 * Applies changes in turn, unless what one says it replaces is not what is stored. Patches wait
 * for each other, so that a chunk is unpacked once for many strokes.
 */
export function applyChanges(db: Database, changes: Iterable<Change>, watch?: Watcher): void {
  const waiting = new Map<string, { item: Item; parts: Patch[] }>();
  let load = 0;
  const flush = (): void => {
    for (const { item, parts } of waiting.values()) {
      watch?.(item);
      patchItem(db, item, parts);
    }
    waiting.clear();
    load = 0;
  };
  for (const change of changes) {
    if (change.kind !== 'voxels') {
      applyToTables(db, change, watch);
      continue;
    }
    for (const [index, part] of partsOf(gridToEdit(db, change.layer), change.patch)) {
      const item: Item = ['chunks', change.layer, index];
      const entry = waiting.get(item.join()) ?? { item, parts: [] };
      waiting.set(item.join(), entry);
      entry.parts.push(part);
      load += part.length + 1024;
    }
    if (load > MOST_WAITING) flush();
  }
  flush();
}
