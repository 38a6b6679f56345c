import type { Database } from 'better-sqlite3';
import { voxelCount } from '../../core/geometry/grid.ts';
import { Problem } from '../../core/problem.ts';
import type { Alignment, Warps } from '../../core/project/alignment.ts';
import { damage } from '../../core/project/damage.ts';
import { alignmentSchema, gridSchema } from '../../core/project/descriptions.ts';
import type { Warp } from '../../core/transform/transform.ts';
import { bytesOf, voxelsFromBytes } from '../../core/volume.ts';
import { sql } from './statements.ts';
import { checkedJson, requireStorable } from './untrusted.ts';

/** It is absent until an edit makes it present, so that undo can take it away again. */
export function insertAlignment(
  db: Database,
  alignment: Omit<Alignment, 'id'>,
  warps: Warps,
): Alignment {
  requireStorable(alignmentSchema, alignment, 'The alignment');
  const insert = sql(db, 'INSERT INTO alignments (present, description) VALUES (0, ?)');
  const id = Number(insert.run(JSON.stringify(alignment)).lastInsertRowid);
  for (const [direction, { grid, shiftsMm }] of Object.entries(warps ?? {})) {
    const row = [id, direction, JSON.stringify(grid), bytesOf(shiftsMm)];
    sql(db, 'INSERT INTO warps VALUES (?, ?, ?, ?)').run(...row);
  }
  return { ...alignment, id };
}

export function alignmentOf({ id, description }: { id: number; description: string }): Alignment {
  return { ...checkedJson(alignmentSchema, description, `Alignment ${id}`), id };
}

export function readAlignments(db: Database): Alignment[] {
  const query = 'SELECT id, description FROM alignments WHERE present ORDER BY id';
  return sql<[], { id: number; description: string }>(db, query).all().map(alignmentOf);
}

export function readWarps(db: Database, alignment: number): Warps {
  const query = 'SELECT grid, shifts FROM warps WHERE alignment = ? ORDER BY direction';
  const what = `A warp of alignment ${alignment}`;
  const [forward, inverse] = sql<[number], { grid: string; shifts: Uint8Array }>(db, query)
    .all(alignment)
    .map(({ grid: json, shifts }): Warp => {
      const grid = checkedJson(gridSchema, json, what);
      if (shifts.length !== 12 * voxelCount(grid)) throw damage(`${what} does not fit its grid.`);
      return { grid, shiftsMm: voxelsFromBytes('float32', shifts) as Float32Array };
    });
  if (forward && !inverse) throw damage(`${what} is missing.`);
  return forward ? { forward, inverse } : null;
}

/** An alignment with its warps, which makes it a transform. */
export function readAlignment(db: Database, id: number): Alignment & { warps: Warps } {
  const alignment = readAlignments(db).find((each) => each.id === id);
  if (!alignment) throw new Problem(`The project has no alignment ${id}.`, 'Open it again.');
  return { ...alignment, warps: readWarps(db, id) };
}
