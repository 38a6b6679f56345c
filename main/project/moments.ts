import Sqlite, { type Database } from 'better-sqlite3';
import { PAST_IS_READ_ONLY } from '../../core/history/timeline.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { damage } from '../../core/project/damage.ts';
import { invertChanges, type Change } from '../../core/project/edit.ts';
import { applyChanges, outOfStep } from './changes.ts';
import { firstCheckpoint, markWhole, returnToCheckpoint } from './checkpoints.ts';
import { storeCheckpoint, STRETCH, stretchOf } from './checkpoints.ts';
import type { Connection } from './connection.ts';
import { readItem, type Item } from './items.ts';
import { changesOf, lastRevision, rowsBetween } from './journal.ts';
import { migrateInMemory } from './schema.ts';

/** The tables that edits change, with their keys. */
const EDITED = {
  chunks: 'layer, chunk',
  labels: 'layer, id',
  layers: 'id',
  alignments: 'id',
  plans: 'id',
};

/** SQLite looks for a name among the temporary tables first, so every query then meets the copies. */
function shadowTables(db: Database): void {
  for (const [table, key] of Object.entries(EDITED)) {
    if (db.prepare('SELECT 1 FROM temp.sqlite_schema WHERE name = ?').get(table)) continue;
    db.exec(`CREATE TEMP TABLE ${table} AS SELECT * FROM main.${table};
      CREATE UNIQUE INDEX temp.${table}_key ON ${table} (${key})`);
  }
}

/** The changes that lead from one revision to another, in either direction. */
export function* changesAlong(db: Database, from: number, to: number): Generator<Change> {
  for (let at = from; at !== to;) {
    const next = to > at ? Math.min(to, at + STRETCH) : Math.max(to, at - STRETCH);
    if (next > at) for (const row of rowsBetween(db, at + 1, next)) yield* changesOf(db, row);
    else
      for (const row of rowsBetween(db, next + 1, at).reverse())
        yield* invertChanges(changesOf(db, row));
    at = next;
  }
}

/** Goes to the checkpoint nearest to a revision, unless the present is nearer. Returns where it is. */
function approach(db: Database, revision: number): number {
  const last = lastRevision(db);
  const nearest = Math.max(firstCheckpoint(db) ?? last, STRETCH * Math.round(revision / STRETCH));
  if (nearest >= last || last - revision <= Math.abs(nearest - revision)) return last;
  returnToCheckpoint(db, nearest);
  return nearest;
}

function rewind(db: Database, revision: number): void {
  const last = lastRevision(db);
  if (!Number.isInteger(revision) || revision < 0 || revision > last) {
    throw new Problem(`It has no step ${revision}.`, `Its history ends at step ${last}.`);
  }
  shadowTables(db);
  applyChanges(db, changesAlong(db, approach(db, revision), revision));
  for (const table of ['journal', 'changes']) {
    db.exec(
      `CREATE TEMP VIEW ${table} AS SELECT * FROM main.${table} WHERE revision <= ${revision}`,
    );
  }
}

/** A second connection to a project that is open, which sees it as it was after a journal row. */
export function connectAt(path: string, revision: number): Connection {
  const db = new Sqlite(path, { readonly: true, fileMustExist: true });
  try {
    db.pragma('trusted_schema = OFF');
    migrateInMemory(db);
    db.transaction(rewind)(db, revision);
  } catch (error) {
    db.close();
    const misfit = messageOf(error) === outOfStep().message;
    throw misfit ? damage(`Its history does not lead to step ${revision}.`) : error;
  }
  return { db, readOnly: PAST_IS_READ_ONLY, close: () => db.close() };
}

/** Writes the last checkpoint that a project from before format 4 lacks. False if it lacks none. */
export function catchUp(db: Database): boolean {
  const end = firstCheckpoint(db) ?? lastRevision(db);
  if (!db.prepare('SELECT 1 FROM journal WHERE revision <= ?').get(end)) return false;
  const [start, touched] = [stretchOf(end), new Map<string, Item>()];
  const moment = connectAt(db.name, end);
  try {
    applyChanges(moment.db, changesAlong(db, end, start), (item) => touched.set(item.join(), item));
    for (const item of touched.values())
      storeCheckpoint(db, item, start, readItem(moment.db, item));
  } finally {
    moment.close();
  }
  markWhole(db, start);
  return true;
}
