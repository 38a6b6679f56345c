import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { storedLabelsSchema } from '../../core/project/descriptions.ts';
import { insertLabels, labelsOf } from './layers.ts';
import { sql } from './statements.ts';
import { checkedJson } from './untrusted.ts';

const id = z.number().int();

/** A part of the project that edits change: its table, and its key there. */
export const itemSchema = z.union([
  z.tuple([z.literal('chunks'), id, id]),
  z.tuple([z.literal('labels'), id]),
  z.tuple([z.enum(['layers', 'alignments']), id]),
  z.tuple([z.literal('plans'), z.string()]),
]);
export type Item = z.infer<typeof itemSchema>;

const NOTHING = new Uint8Array();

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
  return select(`SELECT x'01' FROM ${table} WHERE id = ? AND present`);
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
    const labels = checkedJson(storedLabelsSchema, Buffer.from(value).toString(), 'A checkpoint');
    sql(db, 'DELETE FROM labels WHERE layer = ?').run(...key);
    insertLabels(db, item[1], labels);
  } else if (table === 'plans') {
    sql(db, 'DELETE FROM plans WHERE id = ?').run(...key);
    if (isThere) sql(db, 'INSERT INTO plans VALUES (?, CAST(? AS TEXT))').run(...key, value);
  } else {
    sql(db, `UPDATE ${table} SET present = ? WHERE id = ?`).run(+isThere, ...key);
  }
}
