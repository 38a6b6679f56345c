import { accessSync, closeSync, constants, existsSync, openSync } from 'node:fs';
import { readSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { describeForeign } from '../../core/formats/foreign.ts';
import { Problem } from '../../core/problem.ts';
import { codeOf } from '../files/errors.ts';
import { takeLock } from './lock.ts';
import { APPLICATION_ID, FORMAT, formatOf, migrate, migrateInMemory } from './schema.ts';

export interface Connection {
  db: Database;
  /** Why the project cannot be edited, or null if it can. */
  readOnly: string | null;
  close: () => void;
}

function headerOf(path: string): Buffer {
  const header = Buffer.alloc(200);
  const descriptor = openSync(path, 'r');
  try {
    return header.subarray(0, readSync(descriptor, header));
  } finally {
    closeSync(descriptor);
  }
}

function refuseNewer(format: number): void {
  if (format <= FORMAT) return;
  throw new Problem(
    `It has project format ${format}, and this Earbar reads up to ${FORMAT}.`,
    'Update Earbar. The file is unchanged.',
  );
}

/** Judges a file by its first bytes, since SQLite may write to whatever it opens. */
function checkHeader(path: string): void {
  const header = headerOf(path);
  const isSqlite = header.length >= 100 && header.toString('latin1', 0, 15) === 'SQLite format 3';
  if (!isSqlite || header.readInt32BE(68) !== APPLICATION_ID) {
    throw describeForeign(header, 'an Earbar project');
  }
  refuseNewer(header.readInt32BE(60));
}

function isWritable(path: string): boolean {
  try {
    for (const each of [path, dirname(path)]) accessSync(each, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Leaves one file that can be mailed, and opened in a read-only folder. */
function foldLog(db: Database): void {
  try {
    db.pragma('busy_timeout = 0');
    db.pragma('wal_checkpoint(TRUNCATE)');
    db.pragma('journal_mode = DELETE');
  } catch (error) {
    // With a reader attached or a full disk the log stays, and the next opening reads it.
    if (!/^SQLITE_(BUSY|FULL|IOERR)/.test(codeOf(error))) throw error;
  }
}

export function connect(given: string, purpose: 'edit' | 'read'): Connection {
  const path = realpathSync(given);
  const writable = purpose === 'edit' && isWritable(path);
  // Closing any descriptor drops this process's locks on the file, so an open one is not peeked at.
  if (!existsSync(`${path}-wal`)) checkHeader(path);
  const unlock = writable ? takeLock(path) : null;
  let db: Database | undefined;
  try {
    const opened = (db = new Sqlite(path, { readonly: !unlock, fileMustExist: true }));
    if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID) checkHeader(path);
    refuseNewer(formatOf(db));
    if (!unlock) {
      migrateInMemory(db);
      const readOnly = writable
        ? 'It is open in another Earbar. Close it there, then open it again to edit.'
        : 'The file or its folder is read-only. Save a copy elsewhere to edit.';
      return { db, readOnly, close: () => opened.close() };
    }
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    migrate(db);
    const close = (): void => {
      foldLog(opened);
      opened.close();
      unlock();
    };
    return { db, readOnly: null, close };
  } catch (error) {
    db?.close();
    unlock?.();
    throw error;
  }
}
