import type { Database } from 'better-sqlite3';

/** "EARB", in the SQLite header. */
export const APPLICATION_ID = 0x45415242;

/** Step n takes a project from format n to n + 1. A released step is never changed. */
export const MIGRATIONS = [
  `CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
   CREATE TABLE blobs (hash TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
   CREATE TABLE layers (
     id INTEGER PRIMARY KEY, present INTEGER NOT NULL, description TEXT NOT NULL
   ) STRICT;
   CREATE TABLE frames (
     layer INTEGER NOT NULL REFERENCES layers, frame INTEGER NOT NULL,
     hash TEXT NOT NULL REFERENCES blobs, PRIMARY KEY (layer, frame)
   ) STRICT;
   CREATE TABLE extensions (
     layer INTEGER NOT NULL REFERENCES layers, code INTEGER NOT NULL, bytes BLOB NOT NULL
   ) STRICT;
   CREATE TABLE labels (
     layer INTEGER NOT NULL REFERENCES layers, id INTEGER NOT NULL, name TEXT NOT NULL,
     abbreviation TEXT NOT NULL, colour TEXT NOT NULL, parent INTEGER NOT NULL,
     level INTEGER NOT NULL, PRIMARY KEY (layer, id)
   ) STRICT;
   CREATE TABLE chunks (
     layer INTEGER NOT NULL REFERENCES layers, chunk INTEGER NOT NULL, runs BLOB NOT NULL,
     PRIMARY KEY (layer, chunk)
   ) STRICT;
   CREATE TABLE journal (
     revision INTEGER PRIMARY KEY, time INTEGER NOT NULL, author TEXT NOT NULL,
     action TEXT NOT NULL, title TEXT NOT NULL, target INTEGER NOT NULL,
     undo_next INTEGER, redo_next INTEGER, key TEXT NOT NULL, provenance TEXT
   ) STRICT;
   CREATE TABLE changes (
     revision INTEGER NOT NULL REFERENCES journal, position INTEGER NOT NULL,
     layer INTEGER NOT NULL REFERENCES layers, kind TEXT NOT NULL, body BLOB NOT NULL,
     PRIMARY KEY (revision, position)
   ) STRICT;`,
  `CREATE TABLE templates (
     id INTEGER PRIMARY KEY, name TEXT NOT NULL, images TEXT NOT NULL, companions TEXT NOT NULL
   ) STRICT;
   CREATE TABLE alignments (
     id INTEGER PRIMARY KEY, present INTEGER NOT NULL, description TEXT NOT NULL
   ) STRICT;
   CREATE TABLE warps (
     alignment INTEGER NOT NULL REFERENCES alignments, direction TEXT NOT NULL,
     grid TEXT NOT NULL, shifts BLOB NOT NULL, PRIMARY KEY (alignment, direction)
   ) STRICT;`,
  `CREATE TABLE plans (id TEXT PRIMARY KEY, description TEXT NOT NULL) STRICT;`,
  `CREATE TABLE remarks (id TEXT PRIMARY KEY, event TEXT NOT NULL) STRICT;
   CREATE TABLE origins (layer INTEGER PRIMARY KEY, records TEXT NOT NULL) STRICT;
   CREATE TABLE versions (
     revision INTEGER PRIMARY KEY, name TEXT NOT NULL, time INTEGER NOT NULL, author TEXT NOT NULL
   ) STRICT;
   CREATE TABLE checkpoints (
     item TEXT NOT NULL, revision INTEGER NOT NULL, value BLOB NOT NULL,
     PRIMARY KEY (item, revision)
   ) STRICT;`,
];

export const FORMAT = MIGRATIONS.length;

export function formatOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** Brings a project to the last format, all the way or not at all. */
export function migrate(db: Database, steps: readonly string[] = MIGRATIONS): void {
  if (formatOf(db) === steps.length) return;
  db.transaction(() => {
    for (const step of steps.slice(formatOf(db))) db.exec(step);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${steps.length}`);
  })();
}

/**
 * Lets a project that must not be written be read as the last format. Every later step only adds
 * tables, so empty ones in memory stand in for them. A step that does more needs more here.
 */
export function migrateInMemory(db: Database): void {
  db.pragma('temp_store = MEMORY');
  for (const step of MIGRATIONS.slice(formatOf(db))) {
    db.exec(step.replaceAll('CREATE TABLE', 'CREATE TEMP TABLE'));
  }
}
