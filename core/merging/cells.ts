import type { LabelArray } from '../labels/atlas.ts';
import { appendRun, diffLabels, forEachRun, type Patch } from '../labels/patch.ts';

/** The voxels that have the same three ids, of which mine and theirs differ. They share a fate. */
export interface Cell {
  /** Null without a common past. */
  base: number | null;
  mine: number;
  theirs: number;
  voxels: number;
}

export interface Cells {
  cells: Cell[];
  /** A start, a length and a place in `cells` for each run, in array order. */
  runs: number[];
}

export function cellsOf(base: LabelArray | null, ours: LabelArray, others: LabelArray): Cells {
  const found: Cells = { cells: [], runs: [] };
  const places = new Map<string, number>();
  forEachRun(diffLabels(ours, others), (first, length, mine, theirs) => {
    for (let at = first; at < first + length;) {
      const [start, was] = [at, base?.[at]];
      while (at < first + length && base?.[at] === was) at++;
      const key = `${was} ${mine} ${theirs}`;
      const place = places.get(key) ?? found.cells.length;
      places.set(key, place);
      (found.cells[place] ??= { base: was ?? null, mine, theirs, voxels: 0 }).voxels += at - start;
      found.runs.push(start, at - start, place);
    }
  });
  return found;
}

/** Each copy has given them to another structure. */
export function isClaimed({ base, mine, theirs }: Cell): boolean {
  return base !== null && ![0, base].some((id) => id === mine || id === theirs);
}

/** The patch that gives each cell of mine the id that `idOf` says. */
export function patchOf({ cells, runs }: Cells, idOf: (cell: Cell) => number): Patch {
  const [ids, patch] = [cells.map(idOf), [] as number[]];
  for (let n = 0; n < runs.length; n += 3) {
    const [{ mine }, id] = [cells[runs[n + 2]], ids[runs[n + 2]]];
    if (id !== mine) appendRun(patch, runs[n], runs[n + 1], mine, id);
  }
  return Uint32Array.from(patch);
}
