import type { Database } from 'better-sqlite3';
import { versionNameSchema, type Version } from '../../core/history/timeline.ts';
import { Problem } from '../../core/problem.ts';
import { listed } from '../../core/wording.ts';
import { authorName } from '../installation.ts';
import { lastRevision } from './journal.ts';
import { sql } from './statements.ts';

/** Oldest first. The time and the author are those of the naming. */
export function readVersions(db: Database): Version[] {
  const query = 'SELECT name, revision, time, author FROM versions ORDER BY revision';
  return sql<[], Version>(db, query).all();
}

function versionNamed(db: Database, name: string): Version | undefined {
  const folded = (text: string): string => text.trim().normalize().toLowerCase();
  return readVersions(db).find((each) => folded(each.name) === folded(name));
}

function requireStep(db: Database, revision: number): number {
  if (sql(db, 'SELECT 1 FROM journal WHERE revision = ?').get(revision)) return revision;
  throw new Problem(`It has no step ${revision}.`, `Its history ends at step ${lastRevision(db)}.`);
}

/** The revision that a version's name or a step's number stands for. */
export function findRevision(db: Database, text: string): number {
  if (/^\d+$/.test(text)) return requireStep(db, Number(text));
  const version = versionNamed(db, text);
  if (version) return version.revision;
  const names = readVersions(db).map(({ name }) => `"${name}"`);
  throw new Problem(
    `It has no version "${text}".`,
    `Give ${names[0] ? `one of ${listed(names)}, or ` : ''}a step's number from "earbar project history".`,
  );
}

/** A step has one name at most, so this also renames. Null takes the name away. */
export function nameVersion(db: Database, revision: number, given: string | null): void {
  requireStep(db, revision);
  sql(db, 'DELETE FROM versions WHERE revision = ?').run(revision);
  if (given === null) return;
  const { data: name, error } = versionNameSchema.safeParse(given);
  if (error) throw new Problem(`"${given}" is no name for a version.`, error.issues[0].message);
  const taken = versionNamed(db, name);
  if (taken) {
    throw new Problem(`Step ${taken.revision} is named "${taken.name}".`, 'Choose another name.');
  }
  sql(db, 'INSERT INTO versions VALUES (?, ?, ?, ?)').run(revision, name, Date.now(), authorName());
}
