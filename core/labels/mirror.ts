import { column, compose, invert, scaleAndShift } from '../geometry/affine.ts';
import type { Affine } from '../geometry/affine.ts';
import { TIE_NUDGE_MM, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { capacityOf, newLabelArray, type LabelArray } from './atlas.ts';
import { fillRuns, runsOf, type Runs } from './runs.ts';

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
  /** Without it, every label that is not protected. */
  mayPaintOver?: (id: number) => boolean;
}

export interface Mirrored {
  ids: LabelArray;
  changed: number;
  /** Labels that lay only on the side that was replaced. */
  vanished: number[];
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

/** Whether `count` evenly spaced voxels, from one offset to another, all hold an id. */
function holds(ids: LabelArray, from: number, to: number, count: number, id: number): boolean {
  if (from < 0 || to < 0) return false;
  const step = count > 1 ? (to - from) / (count - 1) : 0;
  for (let n = 0; n < count; n++) if (ids[from + n * step] !== id) return false;
  return true;
}

function whollyLost(runs: Runs, losses: ReadonlyMap<number, number>): number[] {
  const remaining = new Map([...losses].map(([id, count]) => [id, -count]));
  runs.ids.forEach((id, n) => {
    const count = remaining.get(id);
    if (count !== undefined) remaining.set(id, count + runs.lengths[n]);
  });
  return [...remaining.keys()].filter((id) => remaining.get(id) === 0).sort((a, b) => a - b);
}

/** Replaces one side by the other's reflection in the plane x = midline. Voxels on it stay. */
export function mirrorLabels(
  grid: Grid,
  ids: LabelArray,
  plan: MirrorPlan,
  runs = runsOf(ids, grid.dims[0]),
): Mirrored {
  const { partners, chosen, protectedIds } = plan;
  const [nx, ny, nz] = grid.dims;
  const a = Float64Array.from(grid.affine);
  const m = Float64Array.from(reflection(grid, plan.midlineMm));
  const towardsTarget = plan.from === 'left' ? 1 : -1;
  const depthMm = (i: number, j: number, k: number): number =>
    towardsTarget * (a[0] * i + a[4] * j + a[8] * k + a[12] - plan.midlineMm);
  // A tie between two source voxels goes to the one farther from the midline.
  column(invert(grid.affine), 0).forEach((value, axis) => {
    m[12 + axis] += 0.5 - towardsTarget * TIE_NUDGE_MM * value;
  });
  const opposite = (i: number, j: number, k: number): number => {
    const x = Math.floor(m[0] * i + m[4] * j + m[8] * k + m[12]);
    const y = Math.floor(m[1] * i + m[5] * j + m[9] * k + m[13]);
    const z = Math.floor(m[2] * i + m[6] * j + m[10] * k + m[14]);
    return x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz ? -1 : x + nx * (y + ny * z);
  };

  const largest = [...partners.values()].reduce((x, y) => Math.max(x, y), capacityOf(ids));
  const mirrored = {
    ids: fillRuns(newLabelArray(ids.length, largest), runs),
    changed: 0,
    outside: 0,
    erased: 0,
  };
  const [losses, gainers] = [new Map<number, number>(), new Set<number>()];
  const moves = (id: number): boolean => id !== 0 && (chosen?.has(id) ?? true);
  const reflectInto = (offset: number, facing: number): void => {
    const own = ids[offset];
    const source = facing < 0 ? 0 : ids[facing];
    // A voxel astride the midline faces itself, and would take the other side's id.
    if (facing === offset || (source === own && (own === 0 || partners.size === 0))) return;
    if (protectedIds.has(own)) return;
    const incoming = partners.get(source) ?? source;
    const next = moves(source) && !protectedIds.has(incoming) ? incoming : moves(own) ? 0 : own;
    if (next === own || (next !== 0 && plan.mayPaintOver?.(own) === false)) return;
    mirrored.ids[offset] = next;
    mirrored.changed++;
    if (own !== 0) losses.set(own, (losses.get(own) ?? 0) + 1);
    gainers.add(next);
    if (facing < 0) mirrored.erased++;
  };

  // Where voxels pair off, only those that hold a label, or face one, can change, and a run
  // that already faces its own id needs nothing.
  const exact = mirrorsExactly(grid, plan.midlineMm);
  for (let n = 0; n < runs.starts.length; n++) {
    const [first, j, k] = voxelOfOffset(grid, runs.starts[n]);
    const last = first + runs.lengths[n] - 1;
    const stays = exact && !partners.has(runs.ids[n]);
    if (
      stays &&
      holds(ids, opposite(first, j, k), opposite(last, j, k), runs.lengths[n], runs.ids[n])
    )
      continue;
    for (let i = first; i <= last; i++) {
      const offset = runs.starts[n] + i - first;
      const depth = depthMm(i, j, k);
      const facing = opposite(i, j, k);
      if (depth > TIE_NUDGE_MM && exact) reflectInto(offset, facing);
      if (depth >= -TIE_NUDGE_MM) continue;
      if (facing < 0) mirrored.outside += +moves(runs.ids[n]);
      else if (exact && ids[facing] === 0) reflectInto(facing, offset);
    }
  }
  for (let k = 0; k < nz && !exact; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        if (depthMm(i, j, k) > TIE_NUDGE_MM) reflectInto(i + nx * (j + ny * k), opposite(i, j, k));
      }
    }
  }
  return { ...mirrored, vanished: whollyLost(runs, losses).filter((id) => !gainers.has(id)) };
}
