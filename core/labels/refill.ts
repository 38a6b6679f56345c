import { perAxis } from '../geometry/affine.ts';
import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';

export interface Neighbour {
  di: number;
  dj: number;
  dk: number;
  /** The step in the array. */
  step: number;
  lengthMm: number;
}

/** The 26 voxels around one. */
export function neighboursOn({ dims: [nx, ny], affine: m }: Grid): Neighbour[] {
  return Array.from({ length: 27 }, (_, n) => {
    const [di, dj, dk] = [(n % 3) - 1, (Math.floor(n / 3) % 3) - 1, Math.floor(n / 9) - 1];
    const lengthMm = Math.hypot(...perAxis((a) => m[a] * di + m[4 + a] * dj + m[8 + a] * dk));
    return { di, dj, dk, step: di + nx * (dj + ny * dk), lengthMm };
  }).filter(({ lengthMm }) => lengthMm > 0);
}

/**
 * Takes their label from these voxels, in place, and gives each that of most of its labelled
 * neighbours, from the rim inwards. Nearer neighbours weigh more, and a tie goes to the lowest id.
 * No voxel gets its own label back, and one that no label reaches stays empty.
 */
export function refillFromNeighbours(
  grid: Grid,
  ids: LabelArray,
  offsets: readonly number[],
  mayGain: (id: number) => boolean = () => true,
): void {
  const [[nx, ny, nz], around] = [grid.dims, neighboursOn(grid)];
  const waiting = new Map(offsets.map((at) => [at, ids[at]]));
  for (const at of offsets) ids[at] = 0;
  const votes = new Map<number, number>();
  for (let rim: Iterable<number> = offsets; ;) {
    const filled: [at: number, id: number][] = [];
    for (const at of rim) {
      const [[i, j, k], own] = [voxelOfOffset(grid, at), waiting.get(at)];
      for (const { di, dj, dk, step, lengthMm } of around) {
        const id = ids[at + step];
        if (!id || id === own || i + di < 0 || j + dj < 0 || k + dk < 0) continue;
        if (i + di < nx && j + dj < ny && k + dk < nz && mayGain(id))
          votes.set(id, (votes.get(id) ?? 0) + Math.round(1e4 / lengthMm ** 2));
      }
      if (votes.size === 0) continue;
      filled.push([at, [...votes].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0][0]]);
      votes.clear();
    }
    if (filled.length === 0) return;
    for (const [at, id] of filled) {
      ids[at] = id;
      waiting.delete(at);
    }
    const next = new Set<number>();
    for (const [at] of filled)
      for (const { step } of around) if (waiting.has(at + step)) next.add(at + step);
    rim = next;
  }
}
