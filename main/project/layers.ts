import type { Database } from 'better-sqlite3';
import type { Label } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import type { Chunk } from '../../core/project/chunks.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { Extension } from '../../core/volume.ts';
import type { Frame, PackedLayer } from './packing.ts';
import { sql } from './statements.ts';

export function insertLabels(db: Database, layer: number, labels: readonly Label[]): void {
  const insert = sql(
    db,
    'INSERT INTO labels VALUES (@layer, @id, @name, @abbreviation, @colour, @parent, @level)',
  );
  for (const label of labels) insert.run({ ...label, layer });
}

export function labelsOf(db: Database, layer: number): Label[] {
  const columns = 'id, name, abbreviation, colour, parent, level';
  return sql<[number], Label>(db, `SELECT ${columns} FROM labels WHERE layer = ? ORDER BY id`).all(
    layer,
  );
}

export function insertFrames(db: Database, layer: number, frames: readonly Frame[]): void {
  for (const [frame, { hash, deflated }] of frames.entries()) {
    sql(db, 'INSERT OR IGNORE INTO blobs VALUES (?, ?)').run(hash, deflated);
    sql(db, 'INSERT INTO frames VALUES (?, ?, ?)').run(layer, frame, hash);
  }
}

export function insertLayer(db: Database, packed: PackedLayer, present = true): number {
  // Labels have rows of their own, so the description keeps only the table's depth.
  const description =
    'chunks' in packed
      ? { ...packed.layer, table: { ...packed.layer.table, labels: [] } }
      : packed.layer;
  const insert = sql(db, 'INSERT INTO layers (present, description) VALUES (?, ?)');
  const id = Number(insert.run(+present, JSON.stringify(description)).lastInsertRowid);
  if ('chunks' in packed) {
    insertLabels(db, id, packed.layer.table.labels);
    const insertChunk = sql(db, 'INSERT INTO chunks VALUES (?, ?, ?)');
    for (const { index, runs } of packed.chunks) insertChunk.run(id, index, runs);
  } else {
    for (const { code, bytes } of packed.extensions) {
      sql(db, 'INSERT INTO extensions VALUES (?, ?, ?)').run(id, code, bytes);
    }
    insertFrames(db, id, packed.frames);
  }
  return id;
}

/** The table also holds the pieces of surfaces. */
const IS_LAYER = `description ->> 'kind' != 'piece'`;

/** Stored layers include those removed, and those of templates. */
type Among = 'present' | 'stored';

/** A layer without its labels, which is all that most edits need. */
export function describeLayer(db: Database, id: number, among: Among = 'present'): Layer {
  const description = sql<number[], string>(
    db,
    `SELECT description FROM layers WHERE id = ? AND present >= ? AND ${IS_LAYER}`,
  )
    .pluck()
    .get(id, +(among === 'present'));
  if (!description) throw new Problem(`The project has no layer ${id}.`, 'Open it again.');
  return { ...(JSON.parse(description) as Layer), id };
}

export function readLayer(db: Database, id: number, among: Among = 'present'): Layer {
  const layer = describeLayer(db, id, among);
  if (layer.kind === 'image') return layer;
  const labels = labelsOf(db, id);
  const levels = labels.reduce((most, { level }) => Math.max(most, level), layer.table.levels);
  return { ...layer, table: { levels, labels } };
}

export function readLayers(db: Database): Layer[] {
  const query = `SELECT id FROM layers WHERE present AND ${IS_LAYER} ORDER BY id`;
  const ids = sql<[], number>(db, query).pluck();
  return ids.all().map((id) => readLayer(db, id));
}

/** The files that any layer was read from, removed layers too. */
export function sourcePaths(db: Database): string[] {
  const query = `SELECT description ->> 'sourcePath' FROM layers`;
  return sql<[], string>(db, query).pluck().all().filter(Boolean);
}

export function readChunks(db: Database, layer: number): Chunk[] {
  return sql<[number], Chunk>(db, 'SELECT chunk AS "index", runs FROM chunks WHERE layer = ?').all(
    layer,
  );
}

/** All of an image's frames, or the one asked for. */
export function readFrames(db: Database, layer: number, frame: number | null = null): Frame[] {
  return sql<[object], Frame>(
    db,
    `SELECT hash, bytes AS deflated FROM frames JOIN blobs USING (hash)
       WHERE layer = @layer AND (@frame IS NULL OR frame = @frame) ORDER BY frame`,
  ).all({ layer, frame });
}

function readExtensions(db: Database, layer: number): Extension[] {
  const query = 'SELECT code, bytes FROM extensions WHERE layer = ? ORDER BY rowid';
  return sql<[number], Extension>(db, query).all(layer);
}

export function readPacked(db: Database, id: number, among: Among = 'present'): PackedLayer {
  const layer = readLayer(db, id, among);
  return layer.kind === 'image'
    ? { layer, frames: readFrames(db, id), extensions: readExtensions(db, id) }
    : { layer, chunks: readChunks(db, id) };
}
