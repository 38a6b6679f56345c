import { statSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import type { Sizes } from '../../core/api/history.ts';
import { IDENTITY } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { EMPTY_TABLE } from '../../core/labels/table.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { newHeader } from '../../core/volume.ts';
import { freezeProvenance } from '../provenance/records.ts';
import { storeIdentity } from './identity.ts';
import { changesOf, restartJournal, type Row } from './journal.ts';
import { emptyLayers } from './layers.ts';
import { readPlans } from './plans.ts';
import type { Project } from './project.ts';
import { sql } from './statements.ts';
import { readTemplates } from './templates.ts';

const numbers = (db: Database, query: string): number[] => sql<[], number>(db, query).pluck().all();

function bytesOf(db: Database): number {
  const [pages, size] = ['page_count', 'page_size'].map((name) =>
    db.pragma(name, { simple: true }),
  );
  return Number(pages) * Number(size);
}

/** The layers that are absent, and that neither a template nor a plan's pictures rest on. */
function idleLayers(db: Database): number[] {
  const used = new Set([
    ...readTemplates(db).flatMap((each) =>
      [...each.images, ...each.companions].map(({ id }) => id),
    ),
    ...readPlans(db).map(({ scan }) => scan),
  ]);
  return numbers(db, 'SELECT id FROM layers WHERE NOT present').filter((id) => !used.has(id));
}

/** Empties what no step ever made present: the results of jobs that were not accepted. */
function dropUnreachable(db: Database): void {
  const layers = new Set(
    numbers(db, `SELECT layer FROM changes UNION SELECT target FROM journal WHERE action = 'add'`),
  );
  emptyLayers(
    db,
    idleLayers(db).filter((id) => !layers.has(id)),
  );
  const alignments = numbers(db, `SELECT DISTINCT revision FROM changes WHERE kind = 'alignment'`)
    .flatMap((target) => changesOf(db, { action: 'edit', target } as Row))
    .flatMap((change) => (change.kind === 'alignment' ? change.alignment : []));
  for (const id of numbers(db, 'SELECT id FROM alignments WHERE NOT present'))
    if (!alignments.includes(id)) sql(db, 'DELETE FROM warps WHERE alignment = ?').run(id);
}

/** Each of its two steps is a transaction, and the project is whole after either. */
export function compact(project: Project): Sizes {
  const before = project.read(bytesOf);
  project.write(dropUnreachable);
  project.vacuum();
  return { before, after: project.read(bytesOf) };
}

const SPECK: Grid = { dims: [1, 1, 1], affine: IDENTITY };

/** Holds a removed layer's id. Were it given out again, a stale plan would rest on a stranger. */
export const PLACEHOLDER: Omit<LabelLayer, 'id'> = {
  kind: 'labels',
  name: 'A removed layer',
  fileName: '',
  sourcePath: '',
  warnings: [],
  notice: '',
  grid: SPECK,
  header: newHeader(SPECK),
  table: EMPTY_TABLE,
};

function dropHistory(db: Database): void {
  storeIdentity(db);
  freezeProvenance(db);
  db.exec('DELETE FROM versions');
  restartJournal(db, 'Copy without history');
  const removed = idleLayers(db);
  emptyLayers(db, removed);
  const forget = `UPDATE settings SET value = json_remove(value, ?) WHERE key = 'view'`;
  for (const id of removed) {
    sql(db, 'UPDATE layers SET description = ? WHERE id = ?').run(JSON.stringify(PLACEHOLDER), id);
    sql(db, forget).run(`$.layers."${id}"`);
  }
  // The last alignment holds its id for the same reason, without its names and landmarks.
  db.exec(`DELETE FROM warps WHERE alignment IN (SELECT id FROM alignments WHERE NOT present);
    DELETE FROM alignments WHERE NOT present AND id < (SELECT max(id) FROM alignments);
    UPDATE alignments SET description = json_set(description, '$.title', '', '$.names.scan', '',
      '$.names.template', '', '$.moving.header.description', '', '$.fixed.header.description', '',
      '$.setup.landmarks', json_array()) WHERE NOT present`);
}

export async function copyWithoutHistory(project: Project, path: string): Promise<Sizes> {
  await project.copyTo(path, dropHistory);
  return { before: project.read(bytesOf), after: statSync(path).size };
}
