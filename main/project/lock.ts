import { rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { codeOf } from '../files/errors.ts';

/**
 * Takes the right to edit a project, and returns how to give it back; null if someone has it.
 * It is SQLite's lock on an empty file, which the system releases however the process ends.
 */
export function takeLock(projectPath: string): (() => void) | null {
  const path = `${projectPath}-lock`;
  const db = new Sqlite(path, { timeout: 0 });
  try {
    db.pragma('journal_mode = MEMORY');
    db.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    db.close();
    // Another user's lock file cannot even be written.
    if (/^SQLITE_(BUSY|READONLY)/.test(codeOf(error))) return null;
    throw error;
  }
  return () => {
    db.close();
    rmSync(path, { force: true });
  };
}
