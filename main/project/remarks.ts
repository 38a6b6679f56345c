import type { Database } from 'better-sqlite3';
import { Problem } from '../../core/problem.ts';
import { remarkSchema, type Remark } from '../../core/review/remark.ts';
import { sql } from './statements.ts';

function parseRemark(json: string): Remark {
  try {
    return remarkSchema.parse(JSON.parse(json));
  } catch {
    throw new Problem('One of its remarks is damaged.', 'Run "earbar project check" on it.');
  }
}

export function readRemarks(db: Database): Remark[] {
  const rows = sql<[], string>(db, 'SELECT event FROM remarks ORDER BY rowid').pluck().all();
  return rows.map(parseRemark);
}

/** Gives those that were new. What is stored is never replaced. */
export function insertRemarks(db: Database, events: readonly Remark[]): Remark[] {
  const insert = sql(db, 'INSERT OR IGNORE INTO remarks VALUES (?, ?)');
  return events.filter((event) => insert.run(event.id, JSON.stringify(event)).changes > 0);
}
