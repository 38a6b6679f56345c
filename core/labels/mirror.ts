import { column, compose, invert, scaleAndShift } from '../geometry/affine.ts';
import type { Affine } from '../geometry/affine.ts';
import { TIE_NUDGE_MM, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { copyToHold, type LabelArray } from './atlas.ts';
import { forEachLabelled, runsOf } from './runs.ts';

export type Side = 'left' | 'right';

export interface MirrorPlan {
  from: Side;
  midlineMm: number;
  /** Each id's counterpart, both ways. Other ids keep their number. */
  partners: ReadonlyMap<number, number>;
  /** Null mirrors every label. */
  chosen: ReadonlySet<number> | null;
  /** These labels neither lose nor gain a voxel. */
  protectedIds: ReadonlySet<number>;
}

export interface Mirrored {
  ids: LabelArray;
  /** Labelled voxels whose mirror image lies outside the grid. */
  outside: number;
  /** Voxels that lost their label because what they face lies outside the grid. */
  erased: number;
}

/** Takes a voxel index to the index of its mirror image. */
function reflection(grid: Grid, midlineMm: number): Affine {
  const flip = scaleAndShift([-1, 1, 1], [2 * midlineMm, 0, 0]);
  return compose(invert(grid.affine), compose(flip, grid.affine));
}

/** True where every voxel centre is reflected onto another centre, to a hundredth of a voxel. */
export function mirrorsExactly(grid: Grid, midlineMm: number): boolean {
  return reflection(grid, midlineMm).every((value, n) => {
    const lever = n < 12 ? grid.dims[n >> 2] : 1;
    return Math.abs(value - Math.round(value)) * lever < 0.01;
  });
}

/** Replaces one side by the other's reflection in the plane x = midline. Voxels on it stay. */
export function mirrorLabels(grid: Grid, ids: LabelArray, plan: MirrorPlan): Mirrored {
  const { partners, chosen, protectedIds } = plan;
  const [nx, ny, nz] = grid.dims;
  const a = grid.affine;
  const m = reflection(grid, plan.midlineMm);
  const towardsTarget = plan.from === 'left' ? 1 : -1;
  const depthMm = (i: number, j: number, k: number): number =>
    towardsTarget * (a[0] * i + a[4] * j + a[8] * k + a[12] - plan.midlineMm);
  // A tie between two source voxels goes to the one farther from the midline.
  const nudge = column(invert(a), 0).map((value) => 0.5 - towardsTarget * TIE_NUDGE_MM * value);
  const opposite = (i: number, j: number, k: number): number => {
    const x = Math.floor(m[0] * i + m[4] * j + m[8] * k + m[12] + nudge[0]);
    const y = Math.floor(m[1] * i + m[5] * j + m[9] * k + m[13] + nudge[1]);
    const z = Math.floor(m[2] * i + m[6] * j + m[10] * k + m[14] + nudge[2]);
    return x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz ? -1 : x + nx * (y + ny * z);
  };

  const result = copyToHold(
    ids,
    [...partners.values()].reduce((x, y) => Math.max(x, y), 0),
  );
  const moves = (id: number): boolean => id !== 0 && (chosen?.has(id) ?? true);
  const reflectInto = (i: number, j: number, k: number): void => {
    if (depthMm(i, j, k) <= TIE_NUDGE_MM) return;
    const offset = i + nx * (j + ny * k);
    const facing = opposite(i, j, k);
    // A voxel astride the midline faces itself, and would take the other side's id.
    if (facing === offset) return;
    const source = facing < 0 ? 0 : ids[facing];
    if (source === ids[offset] && (source === 0 || partners.size === 0)) return;
    const incoming = partners.get(source) ?? source;
    if (protectedIds.has(ids[offset])) return;
    if (moves(source) && !protectedIds.has(incoming)) result[offset] = incoming;
    else if (moves(ids[offset])) result[offset] = 0;
  };

  const runs = runsOf(ids, nx);
  if (mirrorsExactly(grid, plan.midlineMm)) {
    // Voxels then pair off, so only those that hold a label, or face one, can change.
    forEachLabelled(grid, runs, (i, j, k) => {
      if (depthMm(i, j, k) > 0) return reflectInto(i, j, k);
      const target = opposite(i, j, k);
      if (target >= 0 && ids[target] === 0) reflectInto(...voxelOfOffset(grid, target));
    });
  } else {
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) reflectInto(i, j, k);
    }
  }

  let outside = 0;
  let erased = 0;
  forEachLabelled(grid, runs, (i, j, k, id) => {
    if (opposite(i, j, k) >= 0) return;
    if (depthMm(i, j, k) < -TIE_NUDGE_MM && moves(id)) outside++;
    if (result[i + nx * (j + ny * k)] === 0) erased++;
  });
  return { ids: result, outside, erased };
}
