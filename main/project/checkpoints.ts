import { deflateRawSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { itemSchema, readItem, writeItem, type Item } from './items.ts';
import { sql } from './statements.ts';
import { checkedJson, inflateAtMost } from './untrusted.ts';

/**
 * The journal is cut into stretches of so many rows. Before an item first changes in a stretch, it
 * is kept under the revision at which the stretch began. So no edit pays for more than it touches.
 */
export const STRETCH = 256;

/** Stands for a stretch that lacks nothing. Those journaled before format 4 have it once caught up. */
const WHOLE = '';
export const MOST_ITEM_BYTES = 1 << 26;

/** The revision at which the stretch of that row began. */
export function stretchOf(revision: number): number {
  return STRETCH * Math.floor((revision - 1) / STRETCH);
}

export function markWhole(db: Database, start: number): void {
  sql(db, `INSERT OR IGNORE INTO checkpoints VALUES (?, ?, x'')`).run(WHOLE, start);
}

/** The first revision from which every stretch is whole. */
export function firstCheckpoint(db: Database): number | null {
  const query = 'SELECT min(revision) FROM checkpoints WHERE item = ?';
  return sql<[string], number | null>(db, query).pluck().get(WHOLE) ?? null;
}

export function storeCheckpoint(db: Database, item: Item, start: number, value: Uint8Array): void {
  const row = [JSON.stringify(item), start, deflateRawSync(value, { level: 1 })];
  sql(db, 'INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)').run(...row);
}

/** What a journal row calls before it changes an item. */
export function keeperFor(db: Database, revision: number): (item: Item) => void {
  const start = stretchOf(revision);
  const kept = sql(db, 'SELECT 1 FROM checkpoints WHERE item = ? AND revision = ?');
  return (item) => {
    if (!kept.get(JSON.stringify(item), start))
      storeCheckpoint(db, item, start, readItem(db, item));
  };
}

/** Takes the present back to the start of a stretch, in two look-ups for each item ever changed. */
export function returnToCheckpoint(db: Database, start: number): void {
  const following = 'SELECT min(item) FROM checkpoints WHERE item > ?';
  const next = sql<[string], string | null>(db, following).pluck();
  const earliest = sql<[string, number], Uint8Array>(
    db,
    'SELECT value FROM checkpoints WHERE item = ? AND revision >= ? ORDER BY revision LIMIT 1',
  ).pluck();
  for (let item = next.get(WHOLE); item; item = next.get(item)) {
    const value = earliest.get(item, start);
    if (!value) continue;
    const what = `The checkpoint at step ${start}`;
    writeItem(db, checkedJson(itemSchema, item, what), inflateAtMost(value, MOST_ITEM_BYTES, what));
  }
}
