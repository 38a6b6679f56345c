import type { Database } from 'better-sqlite3';
import { boxAround, transformBox, type Grid } from '../../core/geometry/grid.ts';
import { chunkBox } from '../../core/project/chunks.ts';
import { listed, rounded } from '../../core/wording.ts';

/** Its name as far as that can be read. The history may still know that of a layer that is lost. */
export function layerTitle(db: Database, id: number): string {
  const query = `SELECT coalesce(
    (SELECT coalesce(description ->> 'name', description ->> '$.piece.name')
       FROM layers WHERE id = @id AND json_valid(description)),
    (SELECT substr(title, 5) FROM journal WHERE action = 'add' AND target = @id))`;
  const name = db.prepare(query).pluck().get({ id });
  return typeof name === 'string' ? `"${name}"` : `layer ${id}`;
}

/** The box around some chunks, in RAS millimetres. */
export function placeOf(grid: Grid, indices: readonly number[]): string {
  const [first, ...others] = indices.flatMap((index) => chunkBox(grid, index) ?? []);
  if (!first) return 'a place outside its grid';
  const around = others.reduce((a, b) => boxAround([a.min, a.max, b.min, b.max]), first);
  const { min, max } = transformBox(grid.affine, around);
  const spans = [...'xyz'].map(
    (name, a) => `${name} ${rounded(min[a], 1)} to ${rounded(max[a], 1)}`,
  );
  return `${spans.join(', ')} mm`;
}

const HOLDINGS: Record<string, string | undefined> = {
  settings: 'the view',
  blobs: 'images and meshes',
  frames: 'images and meshes',
  extensions: "images' header extensions",
  labels: "labels' names",
  chunks: "labels' voxels",
  journal: 'the history',
  changes: 'the history',
  checkpoints: 'the history',
  origins: 'provenance',
};

/** What some tables hold, in a user's words. */
export function holdingsOf(tables: readonly string[]): string {
  return listed([...new Set(tables.map((table) => HOLDINGS[table] ?? table))], 20);
}
