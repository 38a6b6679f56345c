import type { Database } from 'better-sqlite3';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { summarise, type Names, type Summary } from '../../core/history/summary.ts';
import type { Entry, Moment, Sitting } from '../../core/history/timeline.ts';
import { defaultName } from '../../core/labels/table.ts';
import { provenanceSchema, type Change } from '../../core/project/edit.ts';
import { changesBetween } from './differences.ts';
import { changesOf, rowsBetween, type DatedRow } from './journal.ts';
import { describeLayer, labelsOf } from './layers.ts';
import type { Project } from './project.ts';
import { sql } from './statements.ts';

const LONGEST_PAUSE_MS = 30 * 60_000;

/** Oldest first, from that revision on. */
export function readSittings(db: Database, from = 0): Sitting[] {
  const query = 'SELECT revision, time, author FROM journal WHERE revision >= ? ORDER BY revision';
  const rows = sql<[number], [number, number, string]>(db, query).raw().all(from);
  const sittings: Sitting[] = [];
  for (const [revision, time, author] of rows) {
    const open = sittings.at(-1);
    if (open?.author === author && Math.abs(time - open.end) <= LONGEST_PAUSE_MS)
      [open.last, open.end] = [revision, time];
    else sittings.push({ author, first: revision, last: revision, start: time, end: time });
  }
  return sittings;
}

/** Summarises edits, newest first, so that a label since renamed or deleted has its name of then. */
function summariser(db: Database): (changes: readonly Change[]) => Summary {
  const tables = new Map<number, Map<number, string>>();
  const tableOf = (layer: number): Map<number, string> => {
    const table = tables.get(layer) ?? new Map(labelsOf(db, layer).map((l) => [l.id, l.name]));
    tables.set(layer, table);
    return table;
  };
  const query = `SELECT coalesce(description ->> 'name', description ->> '$.piece.name')
    FROM layers WHERE id = ?`;
  const names: Names = {
    layer: (id) => sql<[number], string | null>(db, query).pluck().get(id) ?? `layer ${id}`,
    label: (layer, id) => tableOf(layer).get(id) ?? defaultName(id),
    voxelMm3: (layer) => voxelVolumeMm3(describeLayer(db, layer, 'stored').grid),
  };
  return (changes) => {
    for (const change of changes) {
      if (change.kind !== 'labels') continue;
      for (const { id, name } of [...change.after, ...change.before])
        tableOf(change.layer).set(id, name);
    }
    return summarise(changes, names);
  };
}

export function summaryOf(db: Database, changes: readonly Change[]): Summary {
  return summariser(db)(changes);
}

export function momentOf({ revision, time, author, action, title }: DatedRow): Moment {
  const prefix = action === 'undo' ? 'Undo: ' : action === 'redo' ? 'Redo: ' : '';
  return { revision, time, author, title: prefix + title };
}

/** Newest first. Both ends are included. */
export function readEntries(project: Project, first: number, last: number): Entry[] {
  return project.readAt(last, (db) => {
    const summary = summariser(db);
    return rowsBetween(db, first, last)
      .reverse()
      .map((row) => ({
        ...momentOf(row),
        action: row.action,
        provenance: provenanceSchema.safeParse(JSON.parse(row.provenance ?? 'null')).data ?? null,
        summary: summary(changesOf(db, row)),
      }));
  });
}

/** What some steps came to in the end. What was undone or painted over does not count. */
export function netSummary(project: Project, first: number, last: number): Summary {
  return project.readAt(first - 1, (before) =>
    project.readAt(last, (after) => summaryOf(after, changesBetween(before, after))),
  );
}
