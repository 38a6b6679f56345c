import type { Database } from 'better-sqlite3';
import { MORPH_STATES } from '../../core/mesh/morphing.ts';
import { Problem } from '../../core/problem.ts';
import { pieceSchema } from '../../core/project/descriptions.ts';
import type { Surface } from '../../core/project/surface.ts';
import { insertFrames, IS_PIECE, readFrames } from './layers.ts';
import type { PackedPiece } from './piece-packing.ts';
import { sql } from './statements.ts';
import { checkedJson, requireStorable } from './untrusted.ts';

/** The surface that a piece belongs to. Its id is that of its first piece, and 0 until that is stored. */
export type Home = Omit<Surface, 'shapes' | 'overlays'>;
export type PlacedPiece = PackedPiece & { home: Home };

/** A piece's row in `layers`. Each names its home, so a surface comes and goes with its pieces. */
export type PieceRow = Omit<PlacedPiece, 'frames'> & { id: number };

const STATES = [...MORPH_STATES, null];
const PIECES = `SELECT id, description FROM layers WHERE ${IS_PIECE}`;

type Row = { id: number; description: string };
const parsed = ({ id, description }: Row): PieceRow => ({
  ...checkedJson(pieceSchema, description, `The description of layer ${id}`),
  id,
});

export function insertPiece(db: Database, placed: PlacedPiece, present: boolean): number {
  const { frames, ...row } = placed;
  const next = sql<[], number>(db, 'SELECT coalesce(max(id), 0) + 1 FROM layers').pluck();
  const id = next.get() as number;
  row.home.id ||= id;
  const description = JSON.stringify({ ...row, kind: 'piece', sourcePath: row.piece.sourcePath });
  requireStorable(pieceSchema, JSON.parse(description), row.piece.name);
  sql(db, 'INSERT INTO layers VALUES (?, ?, ?)').run(id, +present, description);
  insertFrames(db, id, frames);
  return id;
}

/** Present or not. */
export function describePiece(db: Database, id: number): PieceRow {
  const row = sql<[number], Row>(db, `${PIECES} AND id = ?`).get(id);
  if (row) return parsed(row);
  throw new Problem(`The project has no shape or overlay ${id}.`, 'Open it again.');
}

export function readPiece(db: Database, id: number): PlacedPiece {
  const row = describePiece(db, id);
  return { ...row, side: row.side ?? row.home.side, frames: readFrames(db, id) };
}

export function presentPieces(db: Database): PieceRow[] {
  return sql<[], Row>(db, `${PIECES} AND present ORDER BY id`).all().map(parsed);
}

/** Overlays whose shapes are all gone stay out of sight until one is back. */
export function surfacesOf(rows: readonly PieceRow[]): Surface[] {
  const surfaces = new Map<number, Surface>();
  for (const { id, home, piece } of rows) {
    const surface = surfaces.get(home.id) ?? { ...home, shapes: [], overlays: [] };
    if (piece.kind === 'shape') surface.shapes.push({ ...piece, id });
    else surface.overlays.push({ ...piece, id });
    surfaces.set(home.id, surface);
  }
  for (const { shapes } of surfaces.values())
    shapes.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
  return [...surfaces.values()].filter(({ shapes }) => shapes[0]).sort((a, b) => a.id - b.id);
}

export function readSurfaces(db: Database): Surface[] {
  return surfacesOf(presentPieces(db));
}
