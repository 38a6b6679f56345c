import { z } from 'zod';
import { field } from '../api/fields.ts';
import { boxAround, voxelCount, type Box, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { countTogether } from '../labels/census.ts';
import { refillFromNeighbours } from '../labels/refill.ts';
import { labelIdSchema, labelNamer } from '../labels/table.ts';
import { windowOn } from '../labels/window.ts';
import { Problem } from '../problem.ts';
import { expandIds } from './fields.ts';
import type { Rules } from './rules.ts';
import type { Workpiece } from './tool.ts';

/** The app offers the active label, or all. */
export const SUBJECTS_FIELD = {
  labels: field(z.array(labelIdSchema).default([]), {
    label: 'Labels',
    whenEmpty: 'All',
    summary: 'Only these labels, a group as one shape. Without any, each label.',
  }),
};

/** One shape that a tool works on: a label, or a group with its parts. */
export interface Subject {
  id: number;
  family: Set<number>;
  /** In voxel indices. */
  box: Box;
}

export interface Subjects {
  subjects: Subject[];
  /** Every id of them all, and the box around them. */
  own: Set<number>;
  box: Box;
}

export function subjectsOf(
  { table, census }: Pick<Workpiece, 'table' | 'census'>,
  labels: readonly number[],
): Subjects {
  const chosen = labels.length > 0 ? [...new Set(labels)] : [...census.keys()];
  const subjects = chosen
    .toSorted((a, b) => a - b)
    .flatMap((id) => {
      const family = labels.length > 0 ? expandIds(table, [id]) : new Set([id]);
      const count = countTogether(census, family);
      return count ? { id, family, box: count.box } : [];
    });
  if (subjects.length === 0) {
    const what = labels.length > 0 ? labelNamer(table)(labels[0]) : 'The volume';
    throw new Problem(`${what} has no labelled voxels.`, 'Draw some first.');
  }
  return {
    subjects,
    own: new Set(subjects.flatMap(({ family }) => [...family])),
    box: subjects.map(({ box }) => box).reduce((a, b) => boxAround([a.min, a.max, b.min, b.max])),
  };
}

/** Up to about this many voxels, a tool answers within a fifth of a second. */
export const QUICK_VOXELS = 3_000_000;

export function areFew(piece: Workpiece, labels: readonly number[], marginMm = 0): boolean {
  const { subjects, box } = subjectsOf(piece, labels);
  return subjects.length <= 8 && voxelCount(windowOn(piece.grid, box, marginMm)) <= QUICK_VOXELS;
}

/** Empties voxels in place, or with rules hands them to the neighbours that may gain. */
export function removeVoxels(
  grid: Grid,
  ids: LabelArray,
  offsets: number[],
  rules: Rules | false,
): void {
  if (rules) refillFromNeighbours(grid, ids, offsets, (id) => !rules.protectedIds.has(id));
  else for (const at of offsets) ids[at] = 0;
}
