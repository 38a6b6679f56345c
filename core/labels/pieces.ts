import type { Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';
import { runsOf, type Runs } from './runs.ts';

interface Pieces extends Runs {
  /** For each run, the first run of the piece it belongs to. */
  pieceOf: Int32Array;
}

/** Joins runs of one id that touch by a face, an edge or a corner. */
function piecesOf({ dims: [nx, ny, nz] }: Grid, ids: LabelArray): Pieces {
  const runs = runsOf(ids, nx);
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
      while (from < end && starts[from] + lengths[from] + shift < starts[n]) from++;
      for (let m = from; m < end && starts[m] + shift <= starts[n] + lengths[n]; m++) {
        if (runs.ids[m] === runs.ids[n]) parent[root(n)] = root(m);
      }
    }
  };
  for (let row = 0; row < ny * nz; row++) {
    const j = row % ny;
    if (j > 0) joinRows(row, row - 1);
    if (row < ny) continue;
    joinRows(row, row - ny);
    if (j > 0) joinRows(row, row - ny - 1);
    if (j < ny - 1) joinRows(row, row - ny + 1);
  }
  return { ...runs, pieceOf: parent.map((_, n) => root(n)) };
}

export interface Damage {
  id: number;
  /** "Loses a part": a separate piece with a quarter of its voxels or more, often one side. */
  fate: 'vanishes' | 'splits' | 'loses a part';
}

/** The labels that an edit removes or breaks apart. */
export function findDamage(grid: Grid, idsBefore: LabelArray, idsAfter: LabelArray): Damage[] {
  const [before, after] = [piecesOf(grid, idsBefore), piecesOf(grid, idsAfter)];
  const heir = new Int32Array(before.starts.length).fill(-1);
  const pieceSize = new Float64Array(before.starts.length);
  const labelSize = new Map<number, number>();
  const fates = new Map<number, Damage['fate']>();
  let from = 0;
  for (let n = 0; n < before.starts.length; n++) {
    const start = before.starts[n];
    const end = start + before.lengths[n];
    const id = before.ids[n];
    const piece = before.pieceOf[n];
    pieceSize[piece] += before.lengths[n];
    while (from < after.starts.length && after.starts[from] + after.lengths[from] <= start) from++;
    for (let m = from; m < after.starts.length && after.starts[m] < end; m++) {
      if (after.ids[m] !== id) continue;
      if (heir[piece] >= 0 && heir[piece] !== after.pieceOf[m]) fates.set(id, 'splits');
      heir[piece] = after.pieceOf[m];
    }
  }
  pieceSize.forEach((size, n) => {
    if (size > 0) labelSize.set(before.ids[n], (labelSize.get(before.ids[n]) ?? 0) + size);
  });
  pieceSize.forEach((size, n) => {
    const id = before.ids[n];
    if (size > 0 && heir[n] < 0 && 4 * size >= (labelSize.get(id) ?? 0))
      fates.set(id, 'loses a part');
  });
  const remaining = new Set(after.ids.filter((_, n) => after.pieceOf[n] === n));
  for (const id of labelSize.keys()) if (!remaining.has(id)) fates.set(id, 'vanishes');
  const rank = (damage: Damage): number =>
    ['vanishes', 'loses a part', 'splits'].indexOf(damage.fate);
  return [...fates]
    .map(([id, fate]) => ({ id, fate }))
    .sort((a, b) => rank(a) - rank(b) || a.id - b.id);
}
