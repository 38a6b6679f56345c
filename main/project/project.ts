import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import type { Step, Write } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { damage, damageIn, projectNamedIn } from '../../core/project/damage.ts';
import type { Edit, History } from '../../core/project/edit.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../../core/project/naming.ts';
import { viewSchema, type View } from '../../core/project/view.ts';
import { writeAtomically } from '../files/atomic.ts';
import { problemWith } from '../files/errors.ts';
import { readAlignments } from './alignments.ts';
import { outOfStep } from './changes.ts';
import { connect, type Connection } from './connection.ts';
import { changesOf, historyOf, lastWrite, recordAddition } from './journal.ts';
import { recordEdit, recordStep } from './journal.ts';
import { insertFrames, insertLayer, readLayers } from './layers.ts';
import { orderTables } from './layout.ts';
import { connectAt } from './moments.ts';
import type { PackedLayer } from './packing.ts';
import { insertPiece, readSurfaces, type PlacedPiece } from './pieces.ts';
import { migrate } from './schema.ts';
import { sql } from './statements.ts';
import { checkedJson } from './untrusted.ts';

export function requireNewProjectPath(path: string): void {
  if (!isProjectPath(path)) {
    throw new Problem(`${path}: That is no name for a project.`, `End it in ${PROJECT_EXTENSION}.`);
  }
  // SQLite would lay a log that an earlier project left behind over the new one.
  const taken = [path, `${path}-wal`].find(existsSync);
  if (taken) {
    throw new Problem(
      `${taken}: It exists, and Earbar never overwrites a project.`,
      'Choose another name, or delete that file first.',
    );
  }
}

/** What opening files adds to a project. */
export type Additions = readonly (PackedLayer | PlacedPiece)[];

function addLayer(db: Database, packed: Additions[number]): number {
  const id = 'piece' in packed ? insertPiece(db, packed, true) : insertLayer(db, packed);
  recordAddition(db, id, 'piece' in packed ? packed.piece.name : packed.layer.name);
  return id;
}

/** Images and meshes go last, where a file that is cut off loses them rather than labels. */
function addLayers(db: Database, layers: Additions): void {
  const ids = layers.map((each) => addLayer(db, 'frames' in each ? { ...each, frames: [] } : each));
  for (const [n, each] of layers.entries())
    if ('frames' in each) insertFrames(db, ids[n], each.frames);
}

/** A temporary file needs no log, as it is thrown away if anything fails. */
function writeTemporary(temporary: string, work: (db: Database) => unknown): void {
  const db = new Sqlite(temporary);
  try {
    db.pragma('journal_mode = MEMORY');
    work(db);
  } finally {
    db.close();
  }
}

export function writeNew(temporary: string, work: (db: Database) => void): void {
  writeTemporary(temporary, (db) => {
    migrate(db);
    orderTables(db);
    work(db);
  });
}

export async function createProject(path: string, layers: Additions): Promise<void> {
  requireNewProjectPath(path);
  await writeAtomically(path, (temporary) =>
    writeNew(temporary, (db) => db.transaction(addLayers)(db, layers)),
  );
}

/** An open project. Each write is one transaction, and is on the disk when it returns. */
export class Project {
  readonly path: string;
  readonly #connection: Connection;
  #flaw: string | undefined;

  constructor(path: string, purpose: 'edit' | 'read' | { revision: number } = 'edit') {
    this.path = resolve(path);
    try {
      this.#connection =
        typeof purpose === 'string' ? connect(path, purpose) : connectAt(path, purpose.revision);
    } catch (error) {
      throw problemWith(path, error);
    }
    this.#flaw = this.#connection.flaw;
  }

  /** Why it cannot be edited, or null if it can. */
  get readOnly(): string | null {
    return this.#flaw ? damage(this.#flaw).message : this.#connection.readOnly;
  }

  /** If the failure is this project's damage, it is never written to again. Says whether it is. */
  noteFailure(error: unknown): boolean {
    const [cause, named = this.path] = [damageIn(error), projectNamedIn(error)];
    if (cause === null || resolve(named) !== this.path) return false;
    this.#flaw ??= cause.replace(`${named}: `, '');
    return true;
  }

  #failure(error: unknown): Problem {
    const problem = problemWith(this.path, error);
    this.noteFailure(projectNamedIn(error) ? error : problem);
    return problem;
  }

  #startWriting(): void {
    if (this.readOnly) throw new Problem(`${this.path}: ${this.readOnly}`);
    try {
      this.#connection.startWriting?.();
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** The project as it was after a journal row, read-only. The caller closes it. */
  at(revision: number): Project {
    return new Project(this.path, { revision });
  }

  /** Runs queries on the project as it was after a journal row. */
  readAt<T>(revision: number, query: (db: Database) => T): T {
    const moment = this.at(revision);
    try {
      return moment.read(query);
    } finally {
      moment.close();
    }
  }

  /** Runs queries on one state of the project. */
  read<T>(query: (db: Database) => T): T {
    const { db } = this.#connection;
    try {
      return db.transaction(query)(db);
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** What a window edits goes through `commit` instead, which puts it in the journal. */
  write<T>(work: (db: Database) => T): T {
    this.#startWriting();
    return this.read(work);
  }

  #journal({ revision, key }: Omit<Write, 'project'>, record: (db: Database) => void): History {
    return this.write((db) => {
      const last = lastWrite(db);
      if (last.revision === revision) record(db);
      else if (last.key !== key) throw outOfStep();
      return historyOf(db);
    });
  }

  addLayers(layers: Additions): void {
    this.write((db) => addLayers(db, layers));
  }

  commit(write: Omit<Write, 'project'>, edit: Edit): History {
    return this.#journal(write, (db) => recordEdit(db, edit, write.key));
  }

  step(action: 'undo' | 'redo', write: Omit<Write, 'project'>): Step {
    const history = this.#journal(write, (db) => recordStep(db, action, write.key));
    return this.read((db) => {
      const changes = changesOf(db, lastWrite(db));
      const layers = changes.every(({ kind }) => kind === 'voxels' || kind === 'plan')
        ? null
        : readLayers(db);
      const [surfaces, alignments] = [layers && readSurfaces(db), layers && readAlignments(db)];
      return { history, changes, layers, surfaces, alignments };
    });
  }

  view(): View {
    const query = `SELECT value FROM settings WHERE key = 'view'`;
    const json = this.read((db) => sql<[], string>(db, query).pluck().get());
    try {
      return checkedJson(viewSchema, json ?? '{}', 'The view');
    } catch (error) {
      // All else can be shown without it.
      this.noteFailure(error);
      return viewSchema.parse({});
    }
  }

  saveView(view: View): void {
    const update = `INSERT OR REPLACE INTO settings VALUES ('view', ?)`;
    this.write((db) => sql(db, update).run(JSON.stringify(view)));
  }

  /** Gives free pages back to the disk. SQLite does that all the way or not at all. */
  vacuum(): void {
    this.#startWriting();
    try {
      orderTables(this.#connection.db);
      this.#connection.db.exec('VACUUM').pragma('wal_checkpoint(TRUNCATE)');
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** What `amend` deletes from the copy leaves no trace in it. */
  async copyTo(path: string, amend?: (db: Database) => void): Promise<void> {
    // The copy would lack what is damaged, without saying so.
    if (this.#flaw) throw new Problem(`${this.path}: ${this.readOnly}`);
    requireNewProjectPath(path);
    await writeAtomically(path, (temporary) => {
      this.#connection.db.prepare('VACUUM INTO ?').run(temporary);
      if (!amend) return writeTemporary(temporary, (db) => orderTables(db) && db.exec('VACUUM'));
      writeNew(temporary, (db) => {
        db.transaction(amend)(db);
        db.exec('VACUUM');
      });
    });
  }

  close(): void {
    this.#connection.close(!!this.#flaw);
  }
}
