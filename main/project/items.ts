import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { labelSchema } from '../../core/labels/table.ts';
import { insertLabels, labelsOf } from './layers.ts';
import { sql } from './statements.ts';

/** A part of the project that edits change: its table, and its key there. */
export type Item =
  | ['chunks', layer: number, chunk: number]
  | ['labels', layer: number]
  | ['layers' | 'alignments', id: number]
  | ['plans', id: string];

const NOTHING = new Uint8Array();

/** The name never comes from the file. */
const tableOf = ([name]: Item): string => (name === 'layers' ? 'layers' : 'alignments');

/** No bytes stand for an item that is absent. */
export function readItem(db: Database, item: Item): Uint8Array {
  const [table, ...key] = item;
  const select = (query: string): Uint8Array =>
    sql<unknown[], Uint8Array>(db, query)
      .pluck()
      .get(...key) ?? NOTHING;
  if (table === 'labels') return Buffer.from(JSON.stringify(labelsOf(db, item[1])));
  if (table === 'chunks') return select('SELECT runs FROM chunks WHERE layer = ? AND chunk = ?');
  if (table === 'plans') return select('SELECT CAST(description AS BLOB) FROM plans WHERE id = ?');
  return select(`SELECT x'01' FROM ${tableOf(item)} WHERE id = ? AND present`);
}

export function writeItem(db: Database, item: Item, value: Uint8Array): void {
  const [table, ...key] = item;
  const isThere = value.length > 0;
  if (table === 'chunks') {
    const upsert =
      'INSERT INTO chunks VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET runs = excluded.runs';
    if (isThere) sql(db, upsert).run(...key, value);
    else sql(db, 'DELETE FROM chunks WHERE layer = ? AND chunk = ?').run(...key);
  } else if (table === 'labels') {
    const labels = z.array(labelSchema).parse(JSON.parse(Buffer.from(value).toString()));
    sql(db, 'DELETE FROM labels WHERE layer = ?').run(...key);
    insertLabels(db, item[1], labels);
  } else if (table === 'plans') {
    sql(db, 'DELETE FROM plans WHERE id = ?').run(...key);
    if (isThere) sql(db, 'INSERT INTO plans VALUES (?, CAST(? AS TEXT))').run(...key, value);
  } else {
    sql(db, `UPDATE ${tableOf(item)} SET present = ? WHERE id = ?`).run(+isThere, ...key);
  }
}
