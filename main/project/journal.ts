import type { Database } from 'better-sqlite3';
import { Problem } from '../../core/problem.ts';
import { invertChanges, type Change, type Edit, type History } from '../../core/project/edit.ts';
import { authorName } from '../installation.ts';
import { applyChanges, readChange } from './changes.ts';
import { keeperFor, markWhole, storeCheckpoint, stretchOf } from './checkpoints.ts';
import { packChange } from './packing.ts';
import { sql } from './statements.ts';
import { noteWriter } from './writers.ts';

/**
 * Rows are only ever added. Each says what undo and redo would do after it, so the two stacks are
 * linked lists within the journal, and a step costs the same however long the history is.
 */
export interface Row {
  revision: number;
  action: 'add' | 'edit' | 'undo' | 'redo';
  title: string;
  /** The edit that the row makes, undoes or redoes; for "add", the layer. */
  target: number;
  /** The edit to undo next. */
  undo_next: number | null;
  /** The undo to take back next. */
  redo_next: number | null;
  key: string;
}

const BEGINNING: Row = {
  revision: 0,
  action: 'add',
  title: '',
  target: 0,
  undo_next: null,
  redo_next: null,
  key: '',
};

function rowAt(db: Database, revision: number): Row {
  const select = sql<[number], Row>(db, 'SELECT * FROM journal WHERE revision = ?');
  return select.get(revision) ?? BEGINNING;
}

function lastRow(db: Database): Row {
  const select = sql<[], Row>(db, 'SELECT * FROM journal ORDER BY revision DESC LIMIT 1');
  return select.get() ?? BEGINNING;
}

export function lastRevision(db: Database): number {
  return lastRow(db).revision;
}

export type DatedRow = Row & { time: number; author: string; provenance: string | null };

/** Both ends are included. */
export function rowsBetween(db: Database, first: number, last: number): DatedRow[] {
  const query = 'SELECT * FROM journal WHERE revision BETWEEN ? AND ? ORDER BY revision';
  return sql<number[], DatedRow>(db, query).all(first, last);
}

/** The last row that a window asked for by revision. Layers are added beside that sequence. */
export function lastWrite(db: Database): Row {
  const query = `SELECT * FROM journal WHERE action != 'add' ORDER BY revision DESC LIMIT 1`;
  return sql<[], Row>(db, query).get() ?? BEGINNING;
}

function append(db: Database, row: Row, provenance: string | null = null): void {
  sql(
    db,
    `INSERT INTO journal VALUES (@revision, @time, @author, @action, @title, @target,
       @undo_next, @redo_next, @key, @provenance)`,
  ).run({ ...row, time: Date.now(), author: authorName(), provenance });
  noteWriter(db, row.revision);
  if (stretchOf(row.revision) === row.revision - 1) markWhole(db, row.revision - 1);
}

export function historyOf(db: Database): History {
  const { revision, undo_next, redo_next } = lastWrite(db);
  const title = (at: number | null): string | null => (at === null ? null : rowAt(db, at).title);
  return { revision, undo: title(undo_next), redo: title(redo_next) };
}

export function hasEdits(db: Database): boolean {
  return sql(db, `SELECT 1 FROM journal WHERE action = 'edit'`).get() !== undefined;
}

/** What a row did to the project. */
export function changesOf(db: Database, { action, target }: Row): Change[] {
  if (action === 'add') return target ? [{ kind: 'presence', layer: target, present: true }] : [];
  const changes = sql<[number], { layer: number; kind: string; body: Uint8Array }>(
    db,
    'SELECT layer, kind, body FROM changes WHERE revision = ? ORDER BY position',
  )
    .all(target)
    .map(({ layer, kind, body }) => readChange(db, layer, kind, body));
  return action === 'undo' ? invertChanges(changes) : changes;
}

/** Adding a layer is on record, but leaves undo and redo as they were. */
export function recordAddition(db: Database, layer: number, name: string): void {
  const last = lastRow(db);
  const revision = last.revision + 1;
  append(db, { ...last, revision, action: 'add', title: `Add ${name}`, target: layer, key: '' });
  storeCheckpoint(db, ['layers', layer], stretchOf(revision), new Uint8Array());
}

/** Leaves one row that cannot be undone. It keeps the last revision, which remarks refer to. */
export function restartJournal(db: Database, title: string): void {
  const revision = Math.max(1, lastRevision(db));
  db.exec('DELETE FROM checkpoints; DELETE FROM changes; DELETE FROM journal');
  append(db, { ...BEGINNING, revision, action: 'edit', title, target: revision });
  markWhole(db, stretchOf(revision));
}

export function recordEdit(db: Database, { title, changes, provenance }: Edit, key: string): void {
  const revision = lastRow(db).revision + 1;
  const pointers = { target: revision, undo_next: revision, redo_next: null };
  append(
    db,
    { revision, action: 'edit', title, key, ...pointers },
    provenance && JSON.stringify(provenance),
  );
  const insert = sql(db, 'INSERT INTO changes VALUES (?, ?, ?, ?, ?)');
  applyChanges(db, changes, keeperFor(db, revision));
  changes.forEach((change, position) => {
    insert.run(revision, position, change.layer, change.kind, packChange(change));
  });
}

export function recordStep(db: Database, action: 'undo' | 'redo', key: string): void {
  const last = lastRow(db);
  const next = action === 'undo' ? last.undo_next : last.redo_next;
  if (next === null) throw new Problem(`There is nothing to ${action}.`);
  const { target, title } = rowAt(db, next);
  const earlier = rowAt(db, next - 1);
  const revision = last.revision + 1;
  const pointers =
    action === 'undo'
      ? { undo_next: earlier.undo_next, redo_next: revision }
      : { undo_next: target, redo_next: earlier.redo_next };
  const row = { revision, action, title, target, key, ...pointers };
  append(db, row);
  applyChanges(db, changesOf(db, row), keeperFor(db, revision));
}
