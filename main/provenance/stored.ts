import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import {
  VOXELS_LOST,
  recordSchema,
  sourceFileSchema,
  type LayerRecord,
} from '../../core/provenance/record.ts';
import { sql } from '../project/statements.ts';
import { checkedJson } from '../project/untrusted.ts';

const described = z.object({
  name: z.string(),
  sourcePath: z.string(),
  sources: z.array(sourceFileSchema).optional(),
});
const descriptionSchema = z.union([
  described,
  z.object({ piece: described }).transform(({ piece }) => piece),
]);

/** A path may be of another system than this one. */
export const lastPart = (path: string): string => path.replace(/^.*[\\/]/s, '');

/** What a layer, shape or overlay says of itself, present or not. Null if there is none. */
export function bareRecord(db: Database, id: number): LayerRecord | null {
  const query = 'SELECT description FROM layers WHERE id = ?';
  const json = sql<[number], string>(db, query).pluck().get(id);
  if (json === undefined) return null;
  const {
    name,
    sourcePath: path,
    sources,
  } = checkedJson(descriptionSchema, json, `The description of layer ${id}`);
  const files = sources ?? (path ? [{ name: lastPart(path), bytes: null, sha256: null }] : []);
  const origin = files.length > 0 ? 'files' : sources ? 'blank' : 'unknown';
  return { id, name, origin, path, files, steps: [], handEdits: [] };
}

export function hasLostVoxels(db: Database, id: number): boolean {
  const query = 'SELECT 1 FROM layers WHERE id = ? AND instr(description, ?)';
  return sql(db, query).get(id, VOXELS_LOST) !== undefined;
}

/** The records that a layer had when its project lost its history, its own first. Else none. */
export function frozenRecords(db: Database, id: number): LayerRecord[] {
  const query = 'SELECT records FROM origins WHERE layer = ?';
  const json = sql<[number], string>(db, query).pluck().get(id);
  return checkedJson(z.array(recordSchema), json ?? '[]', `The provenance of layer ${id}`);
}
