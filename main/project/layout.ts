import type { Database } from 'better-sqlite3';
import { tablesOf } from './structure.ts';

/** A file that is cut off loses its end, so the easier a table is to do without, the later it lies. */
const LAST = ['journal', 'changes', 'checkpoints', 'warps', 'blobs'];

/**
 * VACUUM writes the tables in the order in which SQLite lists them, and no statement reorders that
 * list. So its rows are renumbered, which changes no definition. False if they were in order.
 */
export function orderTables(db: Database): boolean {
  const tables = tablesOf(db);
  const last = LAST.filter((table) => tables.includes(table));
  if (tables.slice(-last.length).join() === last.join()) return false;
  db.unsafeMode(true).pragma('writable_schema = ON');
  try {
    const end = db.prepare('SELECT max(rowid) FROM main.sqlite_schema').pluck();
    const move = db.prepare('UPDATE main.sqlite_schema SET rowid = rowid + ? WHERE tbl_name = ?');
    db.transaction(() => last.forEach((table) => move.run(end.get(), table)))();
  } finally {
    db.pragma('writable_schema = RESET');
    db.unsafeMode(false);
  }
  return true;
}
