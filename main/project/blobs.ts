import type { Database } from 'better-sqlite3';
import { sql } from './statements.ts';

/** better-sqlite3 takes no value of 512 MB. A longer one goes on under its hash and "+1", "+2". */
export const MOST_BLOB_BYTES = 5e8;

const keyOf = (hash: string, part: number): string => (part > 0 ? `${hash}+${part}` : hash);

function partsOf(db: Database, hash: string): string[] {
  const keys: string[] = [];
  const select = sql(db, 'SELECT 1 FROM blobs WHERE hash = ?');
  while (select.get(keyOf(hash, keys.length))) keys.push(keyOf(hash, keys.length));
  return keys;
}

/** What is there under the hash stays. */
export function insertBlob(
  db: Database,
  hash: string,
  bytes: Uint8Array,
  partBytes = MOST_BLOB_BYTES,
): void {
  if (partsOf(db, hash).length > 0) return;
  const insert = sql(db, 'INSERT OR REPLACE INTO blobs VALUES (?, ?)');
  for (let part = 0; part * partBytes < bytes.length; part++)
    insert.run(keyOf(hash, part), bytes.subarray(part * partBytes, (part + 1) * partBytes));
}

/** Null if it is missing, or holds no bytes. */
export function readBlob(db: Database, hash: string): Uint8Array | null {
  const select = sql(db, 'SELECT bytes FROM blobs WHERE hash = ?').pluck();
  const parts = partsOf(db, hash).map((key) => select.get(key));
  if (parts.length === 0 || !parts.every((part) => part instanceof Uint8Array)) return null;
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}

export function deleteUnusedBlobs(db: Database): void {
  const owner = `substr(hash, 1, instr(hash || '+', '+') - 1)`;
  sql(db, `DELETE FROM blobs WHERE ${owner} NOT IN (SELECT hash FROM frames)`).run();
}
