import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { MERGE_OPERATION, mergeRecordSchema, type MergeRecord } from '../../core/merging/record.ts';
import { lastRevision } from './journal.ts';
import { sql } from './statements.ts';

/** Tells a journal row from the one that another copy has under its number. Null if there is none. */
export function rowHash(db: Database, revision: number): string | null {
  const row = sql(db, 'SELECT time, author, title, key FROM journal WHERE revision = ?').get(
    revision,
  );
  return row ? createHash('sha256').update(JSON.stringify(row)).digest('hex').slice(0, 32) : null;
}

/** The last row that both journals have. */
export function lastSharedRevision(a: Database, b: Database): number | null {
  const rows = sql<[number], { revision: number; time: number }>(
    a,
    'SELECT revision, time FROM journal WHERE revision <= ? ORDER BY revision DESC',
  ).all(lastRevision(b));
  const timeOf = sql<[number], number>(b, 'SELECT time FROM journal WHERE revision = ?').pluck();
  const shared = rows.find(
    ({ revision, time }) =>
      timeOf.get(revision) === time && rowHash(a, revision) === rowHash(b, revision),
  );
  return shared?.revision ?? null;
}

/** The latest merge of `source` that `db` has made and not undone, with the revision that it got. */
export function lastMerge(db: Database, source: Database): (MergeRecord & { at: number }) | null {
  const merges = sql<[string], { at: number; parameters: string }>(
    db,
    `SELECT revision AS at, provenance -> 'parameters' AS parameters FROM journal
       WHERE CASE WHEN json_valid(provenance) THEN provenance ->> 'operation' END = ?
       ORDER BY revision DESC`,
  ).all(MERGE_OPERATION);
  const lastStep = sql<[number], string>(
    db,
    `SELECT action FROM journal WHERE target = ? AND action != 'add' ORDER BY revision DESC LIMIT 1`,
  ).pluck();
  for (const { at, parameters } of merges) {
    const { data } = mergeRecordSchema.safeParse(JSON.parse(parameters));
    if (data && rowHash(source, data.revision) === data.row && lastStep.get(at) !== 'undo')
      return { ...data, at };
  }
  return null;
}
