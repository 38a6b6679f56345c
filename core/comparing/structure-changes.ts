import { distance, perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelOfOffset, voxelVolumeMm3, type Grid } from '../geometry/grid.ts';
import { deriveLevel } from '../labels/hierarchy.ts';
import { diffLabels, forEachRowRun, forEachRun, type Patch } from '../labels/patch.ts';
import { piecesOf } from '../labels/pieces.ts';
import { labelNamer, mergeLabels } from '../labels/table.ts';
import { overlaps } from './agreement.ts';
import { kindOfDifference } from './difference.ts';
import type { Labels } from './layer-pairs.ts';

export interface StructureChange {
  id: number;
  name: string;
  dice: number;
  beforeMm3: number;
  afterMm3: number;
  changeMm3: number;
  /** What is in only one of the two. */
  differingMm3: number;
}

export interface VoxelChanges {
  /** From before to after. */
  patch: Patch;
  /** Those that differ, the lowest Dice first. */
  structures: StructureChange[];
  unchanged: number;
}

export function voxelChanges(grid: Grid, before: Labels, after: Labels, level = 0): VoxelChanges {
  const [a, b] = [before, after].map(({ ids, table }) =>
    deriveLevel(ids, table, level || Infinity),
  );
  const [patch, voxelMm3] = [diffLabels(a, b), voxelVolumeMm3(grid)];
  const nameOf = labelNamer(mergeLabels(before.table, after.table.labels));
  const all = overlaps(grid, a, patch);
  const structures = all
    .filter(({ dice }) => dice < 1)
    .map(({ id, dice, voxelsA, voxelsB }) => ({
      id,
      name: nameOf(id),
      dice,
      beforeMm3: voxelsA * voxelMm3,
      afterMm3: voxelsB * voxelMm3,
      changeMm3: (voxelsB - voxelsA) * voxelMm3,
      differingMm3: Math.round((1 - dice) * (voxelsA + voxelsB)) * voxelMm3,
    }))
    .sort((x, y) => x.dice - y.dice || y.differingMm3 - x.differingMm3);
  return { patch, structures, unchanged: all.length - structures.length };
}

/** The runs that one structure gains or loses. */
export function partOfPatch(patch: Patch, id: number): Patch {
  const runs: number[] = [];
  forEachRun(patch, (start, length, from, to) => {
    if (from === id || to === id) runs.push(start, length, from, to);
  });
  return Uint32Array.from(runs);
}

export function voxelsByKind(
  patch: Patch,
  chosen?: readonly number[],
): Record<'added' | 'removed' | 'relabelled', number> {
  const voxels = [0, 0, 0, 0];
  forEachRun(
    patch,
    (_, length, from, to) => (voxels[kindOfDifference(from, to, chosen)] += length),
  );
  return { added: voxels[2], removed: voxels[1], relabelled: voxels[3] };
}

/** A voxel of the patch, near the middle of its largest connected piece. Null if it has none. */
export function largestDifferenceMm(grid: Grid, patch: Patch): Vec3 | null {
  const [starts, lengths]: number[][] = [[], []];
  forEachRowRun(patch, grid.dims[0], grid.dims[0], (start, length) => {
    const last = starts.length - 1;
    if (start % grid.dims[0] > 0 && starts[last] + lengths[last] === start) lengths[last] += length;
    else [starts[last + 1], lengths[last + 1]] = [start, length];
  });
  if (starts.length === 0) return null;
  const { pieceOf } = piecesOf(grid, {
    starts: Uint32Array.from(starts),
    lengths: Uint32Array.from(lengths),
    ids: new Uint32Array(starts.length),
  });
  const sizes = new Uint32Array(starts.length);
  pieceOf.forEach((piece, n) => (sizes[piece] += lengths[n]));
  const largest = sizes.reduce((best, size, n) => (size > sizes[best] ? n : best), 0);
  const runs = starts.flatMap((start, n) => {
    if (pieceOf[n] !== largest) return [];
    const middle = voxelOfOffset(grid, start + (lengths[n] >> 1));
    return { atMm: transformPoint(grid.affine, middle), share: lengths[n] / sizes[largest] };
  });
  const centreMm = perAxis((axis) =>
    runs.reduce((sum, run) => sum + run.share * run.atMm[axis], 0),
  );
  return runs.reduce((a, b) => (distance(b.atMm, centreMm) < distance(a.atMm, centreMm) ? b : a))
    .atMm;
}

/** Of a structure that differs, which must never read as 1. */
export const diceText = (dice: number): string => Math.min(dice, 0.999).toFixed(3);
