import type { Database } from 'better-sqlite3';
import { remarkSchema, type Remark } from '../../core/review/remark.ts';
import { sql } from './statements.ts';
import { checkedJson } from './untrusted.ts';

export function readRemarks(db: Database): Remark[] {
  const rows = sql<[], string>(db, 'SELECT event FROM remarks ORDER BY rowid').pluck().all();
  return rows.map((json) => checkedJson(remarkSchema, json, 'A remark'));
}

/** Gives those that were new. What is stored is never replaced. */
export function insertRemarks(db: Database, events: readonly Remark[]): Remark[] {
  const insert = sql(db, 'INSERT OR IGNORE INTO remarks VALUES (?, ?)');
  return events.filter((event) => insert.run(event.id, JSON.stringify(event)).changes > 0);
}
