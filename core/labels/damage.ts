import type { Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';
import { piecesOf } from './pieces.ts';
import { runsOf } from './runs.ts';

export interface Damage {
  id: number;
  /** "Loses a part": a separate piece with a quarter of its voxels or more, often one side. */
  fate: 'vanishes' | 'splits' | 'loses a part';
}

/** The labels that an edit removes or breaks apart. */
export function findDamage(grid: Grid, idsBefore: LabelArray, idsAfter: LabelArray): Damage[] {
  const [before, after] = [idsBefore, idsAfter].map((ids) =>
    piecesOf(grid, runsOf(ids, grid.dims[0])),
  );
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
