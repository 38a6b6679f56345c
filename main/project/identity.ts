import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { sql } from './statements.ts';

/** What all copies of a project share. Until it is stored, the journal's first row gives it. */
export function projectIdentity(db: Database): string {
  const setting = `SELECT value FROM settings WHERE key = 'identity'`;
  const stored = sql<[], string>(db, setting).pluck().get();
  if (stored) return stored;
  const first = sql(db, 'SELECT time, author, title FROM journal ORDER BY revision LIMIT 1').get();
  return createHash('sha256')
    .update(JSON.stringify(first ?? null))
    .digest('hex')
    .slice(0, 32);
}

/** Must come before anything that removes or rewrites the journal's first row. */
export function storeIdentity(db: Database, identity = projectIdentity(db)): void {
  sql(db, `INSERT OR REPLACE INTO settings VALUES ('identity', ?)`).run(identity);
}
