import { TIE_NUDGE_MM, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';
import type { Side } from './mirror.ts';
import { runsOf, type Runs } from './runs.ts';

interface Pieces extends Runs {
  /** For each run, the first run of the piece it belongs to. */
  pieceOf: Int32Array;
}

/** Joins runs of one id that touch by a face, or also by an edge or a corner, and lie on one side. */
export function piecesOf(
  { dims: [nx, ny, nz] }: Grid,
  runs: Runs,
  sides?: Side[],
  through: 'faces' | 'corners' = 'corners',
): Pieces {
  const slack = through === 'faces' ? 1 : 0;
  const { starts, lengths } = runs;
  const parent = new Int32Array(starts.length).map((_, n) => n);
  const root = (run: number): number => {
    let n = run;
    while (parent[n] !== n) n = parent[n] = parent[parent[n]];
    return n;
  };
  const firstOfRow = new Int32Array(ny * nz + 1);
  for (const start of starts) firstOfRow[Math.floor(start / nx) + 1]++;
  for (let row = 0; row < ny * nz; row++) firstOfRow[row + 1] += firstOfRow[row];

  const joinRows = (row: number, earlier: number): void => {
    const shift = (row - earlier) * nx;
    let from = firstOfRow[earlier];
    const end = firstOfRow[earlier + 1];
    for (let n = firstOfRow[row]; n < firstOfRow[row + 1]; n++) {
      while (from < end && starts[from] + lengths[from] + shift < starts[n] + slack) from++;
      for (let m = from; m < end && starts[m] + shift <= starts[n] + lengths[n] - slack; m++) {
        if (runs.ids[m] === runs.ids[n] && sides?.[m] === sides?.[n]) parent[root(n)] = root(m);
      }
    }
  };
  for (let row = 0; row < ny * nz; row++) {
    const j = row % ny;
    if (j > 0) joinRows(row, row - 1);
    if (row < ny) continue;
    joinRows(row, row - ny);
    if (through === 'faces') continue;
    if (j > 0) joinRows(row, row - ny - 1);
    if (j < ny - 1) joinRows(row, row - ny + 1);
  }
  return { ...runs, pieceOf: parent.map((_, n) => root(n)) };
}

/** Runs cut where they cross the midline. A voxel on the plane itself counts as right. */
export function sidedRuns(grid: Grid, whole: Runs, midlineMm: number): [Runs, Side[]] {
  const m = grid.affine;
  const [starts, lengths, ids, sides]: [number[], number[], number[], Side[]] = [[], [], [], []];
  whole.starts.forEach((start, n) => {
    const [i, j, k] = voxelOfOffset(grid, start);
    const firstMm = m[0] * i + m[4] * j + m[8] * k + m[12] - midlineMm + TIE_NUDGE_MM;
    const sideAt = (steps: number): Side => (firstMm + m[0] * steps < 0 ? 'left' : 'right');
    const length = whole.lengths[n];
    let cut = length;
    while (sideAt(cut - 1) !== sideAt(0)) cut--;
    for (let from = 0, to = cut; from < length; from = to, to = length) {
      starts.push(start + from);
      lengths.push(to - from);
      ids.push(whole.ids[n]);
      sides.push(sideAt(from));
    }
  });
  const [a, b, c] = [starts, lengths, ids].map((values) => Uint32Array.from(values));
  return [{ starts: a, lengths: b, ids: c }, sides];
}

/** Voxels of one id that hang together. */
export interface Piece {
  id: number;
  /** Null unless the pieces were cut at the midline. */
  side: Side | null;
  voxels: number;
  /** A start and a length for each of its runs. */
  runs: number[];
}

/** Every piece, the largest first. With a midline, each hemisphere has pieces of its own. */
export function listPieces(grid: Grid, ids: LabelArray, midlineMm: number | null): Piece[] {
  const whole = runsOf(ids, grid.dims[0]);
  const [runs, sides] = midlineMm === null ? [whole] : sidedRuns(grid, whole, midlineMm);
  const pieces = new Map<number, Piece>();
  piecesOf(grid, runs, sides).pieceOf.forEach((root, n) => {
    let piece = pieces.get(root);
    if (!piece) {
      pieces.set(
        root,
        (piece = { id: runs.ids[n], side: sides?.[n] ?? null, voxels: 0, runs: [] }),
      );
    }
    piece.voxels += runs.lengths[n];
    piece.runs.push(runs.starts[n], runs.lengths[n]);
  });
  return [...pieces.values()].sort((a, b) => b.voxels - a.voxels);
}

/** The pieces of each label on each side, the largest first. */
export function groupPieces(pieces: readonly Piece[]): Piece[][] {
  const groups = new Map<string, Piece[]>();
  for (const piece of pieces) {
    const key = `${piece.id} ${piece.side}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(piece);
  }
  return [...groups.values()];
}

export function offsetsOf({ runs }: Piece): number[] {
  const offsets: number[] = [];
  for (let n = 0; n < runs.length; n += 2) {
    for (let at = runs[n]; at < runs[n] + runs[n + 1]; at++) offsets.push(at);
  }
  return offsets;
}

export function fillPiece(values: Uint8Array, { runs }: Piece, value: number): Uint8Array {
  for (let n = 0; n < runs.length; n += 2) values.fill(value, runs[n], runs[n] + runs[n + 1]);
  return values;
}
