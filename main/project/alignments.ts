import type { Database } from 'better-sqlite3';
import type { Grid } from '../../core/geometry/grid.ts';
import { Problem } from '../../core/problem.ts';
import type { Alignment, Warps } from '../../core/project/alignment.ts';
import type { Warp } from '../../core/transform/transform.ts';
import { bytesOf, voxelsFromBytes } from '../../core/volume.ts';
import { sql } from './statements.ts';

/** It is absent until an edit makes it present, so that undo can take it away again. */
export function insertAlignment(
  db: Database,
  alignment: Omit<Alignment, 'id'>,
  warps: Warps,
): Alignment {
  const insert = sql(db, 'INSERT INTO alignments (present, description) VALUES (0, ?)');
  const id = Number(insert.run(JSON.stringify(alignment)).lastInsertRowid);
  for (const [direction, { grid, shiftsMm }] of Object.entries(warps ?? {})) {
    const row = [id, direction, JSON.stringify(grid), bytesOf(shiftsMm)];
    sql(db, 'INSERT INTO warps VALUES (?, ?, ?, ?)').run(...row);
  }
  return { ...alignment, id };
}

export function readAlignments(db: Database): Alignment[] {
  const query = 'SELECT id, description FROM alignments WHERE present ORDER BY id';
  return sql<[], { id: number; description: string }>(db, query)
    .all()
    .map(({ id, description }) => ({ ...(JSON.parse(description) as Alignment), id }));
}

export function readWarps(db: Database, alignment: number): Warps {
  const query = 'SELECT grid, shifts FROM warps WHERE alignment = ? ORDER BY direction';
  const [forward, inverse] = sql<[number], { grid: string; shifts: Uint8Array }>(db, query)
    .all(alignment)
    .map(({ grid, shifts }): Warp => {
      const shiftsMm = voxelsFromBytes('float32', shifts) as Float32Array;
      return { grid: JSON.parse(grid) as Grid, shiftsMm };
    });
  return forward ? { forward, inverse } : null;
}

/** An alignment with its warps, which makes it a transform. */
export function readAlignment(db: Database, id: number): Alignment & { warps: Warps } {
  const alignment = readAlignments(db).find((each) => each.id === id);
  if (!alignment) throw new Problem(`The project has no alignment ${id}.`, 'Open it again.');
  return { ...alignment, warps: readWarps(db, id) };
}
