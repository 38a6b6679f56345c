import type { Database } from 'better-sqlite3';
import type { Grid } from '../../core/geometry/grid.ts';
import type { Label } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { isChunkOf, type Chunk } from '../../core/project/chunks.ts';
import { damage } from '../../core/project/damage.ts';
import { descriptionSchema, frameSizes, layerSchema } from '../../core/project/descriptions.ts';
import { storedLabelsSchema, type Description } from '../../core/project/descriptions.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { Extension } from '../../core/volume.ts';
import { deleteUnusedBlobs, insertBlob, readBlob } from './blobs.ts';
import type { Frame, PackedLayer } from './packing.ts';
import { sql } from './statements.ts';
import { checked, checkedJson, couldHold, requireStorable } from './untrusted.ts';

export function insertLabels(db: Database, layer: number, labels: readonly Label[]): void {
  requireStorable(storedLabelsSchema, labels, 'The label table');
  const insert = sql(
    db,
    'INSERT INTO labels VALUES (@layer, @id, @name, @abbreviation, @colour, @parent, @level)',
  );
  for (const label of labels) insert.run({ ...label, layer });
}

export function labelsOf(db: Database, layer: number): Label[] {
  const columns = 'id, name, abbreviation, colour, parent, level';
  const select = sql(db, `SELECT ${columns} FROM labels WHERE layer = ? ORDER BY id`);
  return checked(storedLabelsSchema, select.all(layer), `The label table of layer ${layer}`);
}

export function insertFrames(db: Database, layer: number, frames: readonly Frame[]): void {
  for (const [frame, { hash, deflated }] of frames.entries()) {
    insertBlob(db, hash, deflated);
    sql(db, 'INSERT INTO frames VALUES (?, ?, ?)').run(layer, frame, hash);
  }
}

export function insertLayer(db: Database, packed: PackedLayer, present = true): number {
  // Labels have rows of their own, so the description keeps only the table's depth.
  const description =
    'chunks' in packed
      ? { ...packed.layer, table: { ...packed.layer.table, labels: [] } }
      : packed.layer;
  requireStorable(layerSchema, description, description.name);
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

type Row = { present: number; description: string };

/** A layer's or a piece's row, present or not. */
export function storedRow(
  db: Database,
  id: number,
): { present: boolean; described: Description } | null {
  const row = sql<[number], Row>(db, 'SELECT present, description FROM layers WHERE id = ?').get(
    id,
  );
  if (!row) return null;
  const what = `The description of layer ${id}`;
  return {
    present: !!row.present,
    described: checkedJson(descriptionSchema, row.description, what),
  };
}

/** The table also holds the pieces of surfaces. What is no JSON counts as a layer, and is refused as one. */
export const IS_PIECE = `iif(json_valid(description), description ->> 'kind', '') IS 'piece'`;

/** Stored layers include those removed, and those of templates. */
type Among = 'present' | 'stored';

/** A layer without its labels, which is all that most edits need. */
export function describeLayer(db: Database, id: number, among: Among = 'present'): Layer {
  const row = storedRow(db, id);
  if (row && row.described.kind !== 'piece' && (row.present || among === 'stored'))
    return { ...row.described, id };
  throw new Problem(`The project has no layer ${id}.`, 'Open it again.');
}

const grids = new WeakMap<Database, Map<number, Grid>>();

/** Of a label layer that the history names. It never changes, and is asked for with every stroke. */
export function gridOf(db: Database, layer: number): Grid {
  const known = grids.get(db) ?? new Map<number, Grid>();
  const grid = known.get(layer);
  if (grid) return grid;
  const described = storedRow(db, layer)?.described;
  if (described?.kind !== 'labels') throw damage(`Label layer ${layer} is missing.`);
  grids.set(db, known.set(layer, described.grid));
  return described.grid;
}

export function readLayer(db: Database, id: number, among: Among = 'present'): Layer {
  const layer = describeLayer(db, id, among);
  if (layer.kind === 'image') return layer;
  const labels = labelsOf(db, id);
  const levels = labels.reduce((most, { level }) => Math.max(most, level), layer.table.levels);
  return { ...layer, table: { levels, labels } };
}

export function readLayers(db: Database): Layer[] {
  const query = `SELECT id FROM layers WHERE present AND NOT ${IS_PIECE} ORDER BY id`;
  const ids = sql<[], number>(db, query).pluck();
  return ids.all().map((id) => readLayer(db, id));
}

/** The files that any layer was read from, removed layers too. */
export function sourcePaths(db: Database): string[] {
  const query = `SELECT CAST(description ->> 'sourcePath' AS TEXT) FROM layers WHERE json_valid(description)`;
  return sql<[], string>(db, query).pluck().all().filter(Boolean);
}

export function readChunks(db: Database, layer: number): Chunk[] {
  const { name, grid } = describeLayer(db, layer, 'stored');
  const query = 'SELECT chunk AS "index", runs FROM chunks WHERE layer = ?';
  const chunks = sql<[number], Chunk>(db, query).all(layer);
  if (chunks.every((chunk) => isChunkOf(grid, chunk))) return chunks;
  throw damage(`Some voxels of "${name}" are damaged.`);
}

/** All of an image's frames, or the one asked for. The layers of a removed template have none. */
export function readFrames(db: Database, layer: number, frame: number | null = null): Frame[] {
  const row = storedRow(db, layer);
  const sizes = row ? frameSizes(row.described) : [];
  const wanted = frame === null ? [...sizes.keys()] : frame < sizes.length ? [frame] : [];
  const select = sql<number[], string>(db, 'SELECT hash FROM frames WHERE layer = ? AND frame = ?');
  if (!row?.present && !sql(db, 'SELECT 1 FROM frames WHERE layer = ?').get(layer)) return [];
  return wanted.map((n) => {
    const hash = select.pluck().get(layer, n) ?? '';
    const deflated = readBlob(db, hash);
    const found = deflated && { hash, deflated, size: sizes[n] };
    if (found && couldHold(found)) return found;
    throw damage(`Array ${n + 1} of layer ${layer} is missing or too short.`);
  });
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

/** Deletes all but their rows in `layers`, which keep their ids from being given out again. */
export function emptyLayers(db: Database, ids: readonly number[]): void {
  for (const table of ['frames', 'extensions', 'labels', 'chunks']) {
    for (const id of ids) sql(db, `DELETE FROM ${table} WHERE layer = ?`).run(id);
  }
  deleteUnusedBlobs(db);
}
