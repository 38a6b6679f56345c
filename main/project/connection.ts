import { accessSync, closeSync, constants, existsSync, openSync } from 'node:fs';
import { readSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { describeForeign } from '../../core/formats/foreign.ts';
import { Problem } from '../../core/problem.ts';
import { damage } from '../../core/project/damage.ts';
import { byteSize } from '../../core/wording.ts';
import { codeOf } from '../files/errors.ts';
import { flawAtOpening } from '../recovery/flaws.ts';
import { hasSqliteHeader, pageSizeIn } from '../recovery/pages.ts';
import { takeLock } from './lock.ts';
import { APPLICATION_ID, FORMAT, formatOf, migrate, migrateInMemory } from './schema.ts';
import { requireOwnTables } from './structure.ts';

export interface Connection {
  db: Database;
  /** Why the project cannot be edited, or null if it can. */
  readOnly: string | null;
  /** What was found to be damaged as it opened. */
  flaw?: string;
  /** Until this is called, not a byte of the file changes. */
  startWriting?: () => void;
  /** The log of a damaged project is left beside it. */
  close: (isDamaged?: boolean) => void;
}

const REASONS = {
  chosen: 'It was opened with "read-only". Open it without that, or save a copy, to edit.',
  locked: 'It is open in another Earbar. Close it there, then open it again to edit.',
  unwritable: 'The file or its folder is read-only. Save a copy elsewhere to edit.',
};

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
  const [header, { size }] = [headerOf(path), statSync(path)];
  const pageSize = pageSizeIn(header);
  if (!hasSqliteHeader(header) && size > pageSize && size % pageSize === 0)
    throw damage('It does not start as a project does, and may have been overwritten.');
  if (!hasSqliteHeader(header) || header.readInt32BE(68) !== APPLICATION_ID) {
    throw describeForeign(header, 'an Earbar project');
  }
  refuseNewer(header.readInt32BE(60));
  const stated = pageSize * header.readUInt32BE(28);
  if (size < stated && !existsSync(`${path}-journal`))
    throw damage(
      `It is cut off: the last ${byteSize(stated - size)} of ${byteSize(stated)} are missing.`,
    );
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

/** Hands the connection to `prepare`, and closes it if that fails. */
function open(path: string, readonly: boolean, prepare: (db: Database) => unknown): Database {
  const db = new Sqlite(path, { readonly, fileMustExist: true });
  try {
    db.pragma('trusted_schema = OFF');
    db.pragma('cell_size_check = ON');
    prepare(db);
    return db;
  } catch (error) {
    db.close();
    if (!readonly || !/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error))) throw error;
    throw new Problem(
      'It was not closed, and its log cannot be read without the right to write beside it.',
      'Copy it, with the files of the same name beside it, into a folder of your own.',
    );
  }
}

function openToRead(path: string, then?: (db: Database) => void): Database {
  return open(path, true, (db) => {
    if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID) checkHeader(path);
    refuseNewer(formatOf(db));
    requireOwnTables(db);
    migrateInMemory(db);
    then?.(db);
  });
}

/** The last connection to close folds the log into the file, unless it is one that only reads. */
function closeUnfolded(db: Database): void {
  let reader: Database | undefined;
  try {
    reader = new Sqlite(db.name, { readonly: true, fileMustExist: true });
    formatOf(reader);
  } catch {
    // It holds its share of the file even if it cannot make sense of it.
  }
  db.close();
  reader?.close();
}

function connectToEdit(path: string, unlock: () => void): Connection {
  // A kill while the log was being started or folded leaves a step that SQLite must take back.
  if (existsSync(`${path}-journal`)) open(path, false, formatOf).close();
  let flaw: string | undefined;
  const reader = openToRead(path, (db) => (flaw = db.transaction(flawAtOpening)(db)));
  if (flaw) {
    unlock();
    return { db: reader, readOnly: null, flaw, close: () => reader.close() };
  }
  reader.close();
  let isWriting = false;
  const startWriting = (db: Database): void => {
    if (isWriting || db.inTransaction) return;
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    migrate(db);
    isWriting = true;
  };
  const db = open(path, false, (opened) => formatOf(opened) < FORMAT && startWriting(opened));
  const close = (isDamaged = false): void => {
    if (isDamaged) closeUnfolded(db);
    else {
      foldLog(db);
      db.close();
    }
    unlock();
  };
  return { db, readOnly: null, startWriting: () => startWriting(db), close };
}

/** To read, the lock is neither taken nor looked at. */
export function connect(given: string, purpose: 'edit' | 'read'): Connection {
  const path = realpathSync(given);
  const writable = purpose === 'edit' && isWritable(path);
  // Closing any descriptor drops this process's locks on the file, so an open one is not peeked at.
  if (!existsSync(`${path}-wal`)) checkHeader(path);
  const unlock = writable ? takeLock(path) : null;
  if (!unlock) {
    const db = openToRead(path);
    const reason = purpose === 'read' ? 'chosen' : writable ? 'locked' : 'unwritable';
    return { db, readOnly: REASONS[reason], close: () => db.close() };
  }
  try {
    return connectToEdit(path, unlock);
  } catch (error) {
    unlock();
    throw error;
  }
}
