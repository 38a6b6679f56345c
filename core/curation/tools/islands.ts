import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { voxelOfOffset, voxelVolumeMm3, type Grid } from '../../geometry/grid.ts';
import { centroidMm, countRun, type Census } from '../../labels/census.ts';
import { groupPieces, listPieces, offsetsOf, type Piece } from '../../labels/pieces.ts';
import {
  freeId,
  labelNamer,
  labelsById,
  MAX_LABEL_ID,
  mergeLabels,
  newLabel,
} from '../../labels/table.ts';
import { idsIn, patchOfWindow, windowOn } from '../../labels/window.ts';
import { Problem } from '../../problem.ts';
import { counted, rounded } from '../../wording.ts';
import { MIDLINE_FIELD, REFILL_FIELD } from '../fields.ts';
import { areFew, removeVoxels, subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

const MOST_NEW_LABELS = 200;

function liesLeft(grid: Grid, { runs }: Piece, midlineMm: number): boolean {
  const census: Census = new Map();
  for (let n = 0; n < runs.length; n += 2) {
    countRun(census, 1, voxelOfOffset(grid, runs[n]), runs[n + 1]);
  }
  return [...census.values()].some((count) => centroidMm(grid, count)[0] < midlineMm);
}

/** An id may serve both hemispheres, so the other's largest piece stays too, unless it is a speck. */
function lesserPieces(grid: Grid, [largest, ...rest]: Piece[], midlineMm: number): Piece[] {
  const left = liesLeft(grid, largest, midlineMm);
  const twin = rest.find(
    (piece) => 4 * piece.voxels >= largest.voxels && liesLeft(grid, piece, midlineMm) !== left,
  );
  return rest.filter((piece) => piece !== twin);
}

export const islands = labelTool({
  id: 'labels.islands',
  title: 'Islands',
  summary:
    "Keep a label's largest piece in each hemisphere, remove its small pieces, or give each piece a label.",
  group: 'Clean up',
  fields: {
    ...SUBJECTS_FIELD,
    mode: field(z.enum(['keep-largest', 'remove-small', 'split']).default('keep-largest'), {
      label: 'Do',
      summary: 'What becomes of the pieces. Default: keep-largest.',
    }),
    below: field(z.number().min(0).default(1), {
      label: 'Small is below',
      summary: 'Smaller pieces are removed, or get no label of their own in a split.',
      unit: 'mm³',
      onlyWith: ['mode', 'remove-small', 'split'],
    }),
    ...REFILL_FIELD,
    ...MIDLINE_FIELD,
  },
  isQuick: (piece, { labels }) => areFew(piece, labels),
  run(piece, { labels, mode, below, refill, midline }, { rules }) {
    const { subjects, own, box } = subjectsOf(piece, labels);
    const window = windowOn(piece.grid, box, 0, 1);
    const before = idsIn(window, piece.ids);
    const shapeOf = new Map(subjects.flatMap(({ id, family }) => [...family].map((n) => [n, id])));
    const shapes = new Uint32Array(before.length);
    for (let at = 0; at < shapes.length; at++) {
      if (before[at]) shapes[at] = shapeOf.get(before[at]) ?? 0;
    }
    const groups = groupPieces(listPieces(window, shapes, null));
    const isSmall = ({ voxels }: Piece): boolean =>
      voxels * voxelVolumeMm3(window) < below * (1 - 1e-6);
    if (mode !== 'split') {
      const removed = groups.flatMap((pieces) =>
        mode === 'remove-small' ? pieces.filter(isSmall) : lesserPieces(window, pieces, midline),
      );
      const after = before.slice();
      removeVoxels(window, after, removed.flatMap(offsetsOf), refill && rules);
      const kept = groups.flat().length - removed.length;
      const lines = [`Removes ${counted(removed.length, 'piece')} and keeps ${kept}.`];
      const isLarge = ({ id, voxels }: Piece): boolean =>
        groups.some(([first]) => first.id === id && 4 * voxels >= first.voxels);
      const warnings = (mode === 'keep-largest' ? removed.filter(isLarge) : [])
        .slice(0, 3)
        .map(
          ({ id, voxels }) =>
            `${labelNamer(piece.table)(id)} loses a large piece, of ${rounded(voxels * voxelVolumeMm3(window), 1)} mm³.`,
        );
      return { patch: patchOfWindow(window, before, after), own, lines, warnings };
    }
    const free = groups.filter(([{ id }]) => !rules.protectedIds.has(id));
    const parted = free.map((pieces) => pieces.slice(1).filter((each) => !isSmall(each)));
    const count = parted.flat().length;
    if (count > MOST_NEW_LABELS) {
      throw new Problem(`That would make ${count} labels.`, 'Raise the size of a small piece.');
    }
    const [after, byId] = [idsIn(window, piece.ids, MAX_LABEL_ID), labelsById(piece.table)];
    let { table } = piece;
    for (const pieces of parted) {
      pieces.forEach((each, n) => {
        const [id, { name, parent, level }] = [
          freeId(table),
          byId.get(each.id) ?? newLabel(each.id),
        ];
        table = mergeLabels(table, [{ id, name: `${name}, piece ${n + 2}`, parent, level }]);
        for (const at of offsetsOf(each)) after[at] = id;
      });
    }
    const lines = [`Adds ${counted(count, 'label')}.`];
    return { patch: patchOfWindow(window, before, after), own, table, lines };
  },
});
