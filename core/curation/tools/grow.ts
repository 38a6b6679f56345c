import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { nearestVoxels, squaredDistances } from '../../geometry/distance.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { mergePatches, type Patch } from '../../labels/patch.ts';
import { idsIn, maskWhere, patchOfWindow, windowOn } from '../../labels/window.ts';
import { rounded } from '../../wording.ts';
import type { Rules } from '../rules.ts';
import { areFew, subjectsOf, SUBJECTS_FIELD, type Subject, type Subjects } from '../subjects.ts';
import { labelTool, type Workpiece } from '../tool.ts';

/** A voxel at exactly the distance counts, whatever single precision makes of it. */
const limitOf = (mm: number): number => mm * mm * (1 + 1e-4);

function grown({ grid, ids }: Workpiece, { own, box }: Subjects, mm: number, rules: Rules): Patch {
  const window = windowOn(grid, box, mm);
  const before = idsIn(window, ids);
  const growing = maskWhere(before, (id) => own.has(id) && !rules.protectedIds.has(id));
  const held = maskWhere(before, (id) => own.has(id));
  const { squares, sources } = nearestVoxels(window, growing, mm);
  const [after, limit] = [before.slice(), limitOf(mm)];
  for (let at = 0; at < after.length; at++) {
    if (squares[at] <= limit && !held[at]) after[at] = before[sources[at]];
  }
  return patchOfWindow(window, before, after);
}

function shrunk({ grid, ids }: Workpiece, { family, box }: Subject, mm: number): Patch {
  const window = windowOn(grid, box, 0, 1);
  const before = idsIn(window, ids);
  const inside = maskWhere(before, (id) => family.has(id));
  const squares = squaredDistances(window, inside, 0, mm);
  const [after, limit] = [before.slice(), limitOf(mm)];
  for (let at = 0; at < after.length; at++) if (inside[at] && squares[at] <= limit) after[at] = 0;
  return patchOfWindow(window, before, after);
}

export const grow = labelTool({
  id: 'labels.grow',
  title: 'Grow or shrink',
  summary: 'Move the border out or in by millimetres. Labels that grow together meet halfway.',
  group: 'Clean up',
  fields: {
    ...SUBJECTS_FIELD,
    by: field(z.number().min(-20).max(20), {
      label: 'By',
      summary: 'From -20 to 20, between voxel centres. Below 0 it shrinks.',
      unit: 'mm',
      initial: 0.5,
    }),
  },
  isQuick: (piece, { labels, by }) => areFew(piece, labels, Math.max(0, by)),
  run(piece, { labels, by }, { rules }) {
    const chosen = subjectsOf(piece, labels);
    const patches =
      by > 0
        ? [grown(piece, chosen, by, rules)]
        : chosen.subjects.map((subject) => shrunk(piece, subject, -by));
    const leastMm = Math.min(...voxelSizeMm(piece.grid));
    const tooSmall = limitOf(by) < leastMm ** 2;
    return {
      patch: mergePatches(...patches),
      own: chosen.own,
      warnings: tooSmall ? [`That is less than a voxel of ${rounded(leastMm)} mm.`] : [],
    };
  },
});
