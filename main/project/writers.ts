import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { VERSION } from '../installation.ts';
import { sql } from './statements.ts';

const writersSchema = z.array(
  z.object({ version: z.string(), first: z.number(), last: z.number() }),
);

/**
 * Which Earbar wrote which runs of journal rows, so a stroke costs no space. A run has an end, as an
 * Earbar that keeps no such note may write the next rows. A damaged note counts as none.
 */
export function readWriters(db: Database): z.infer<typeof writersSchema> {
  const query = `SELECT value FROM settings WHERE key = 'writers' AND json_valid(value)`;
  const json = sql<[], string>(db, query).pluck().get() ?? '[]';
  return writersSchema.safeParse(JSON.parse(json)).data ?? [];
}

export function noteWriter(db: Database, revision: number): void {
  // A recovery may have cut the journal short, so that a number is given out again.
  const runs = readWriters(db)
    .filter(({ first }) => first < revision)
    .map((run) => ({ ...run, last: Math.min(run.last, revision - 1) }));
  const latest = runs.at(-1);
  if (latest?.version === VERSION && latest.last === revision - 1) latest.last = revision;
  else runs.push({ version: VERSION, first: revision, last: revision });
  const upsert = `INSERT INTO settings VALUES ('writers', ?)
    ON CONFLICT DO UPDATE SET value = excluded.value`;
  sql(db, upsert).run(JSON.stringify(runs));
}
