import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { perAxis } from '../../geometry/affine.ts';
import { sliceStepMm, transformBox, voxelSizeMm } from '../../geometry/grid.ts';
import { appendRun } from '../../labels/patch.ts';
import { idsOn, sheetOf } from '../../labels/sheet.ts';
import { depthLast, forEachInSlab, sliceThrough } from '../../labels/slab.ts';
import { windowOnWorld } from '../../labels/window.ts';
import { AT_FIELD, normalOf, PLANE_FIELD } from '../places.ts';
import { subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

export const copySlice = labelTool({
  id: 'labels.copy-slice',
  title: 'Copy a slice',
  summary: "Copy a slice's outlines to a slice nearby, in addition to what is there.",
  group: 'Pointer',
  draws: true,
  fields: {
    ...SUBJECTS_FIELD,
    ...AT_FIELD,
    ...PLANE_FIELD,
    steps: field(z.number().int().default(1), {
      label: 'Steps',
      summary: 'How many slices on: to the right, forwards or up. Below 0 it goes back.',
    }),
  },
  run(piece, { labels, at, plane, steps }) {
    const [{ grid, ids }, { own, box }] = [piece, subjectsOf(piece, labels)];
    const [normal, toPlane] = [normalOf(plane), depthLast(normalOf(plane))];
    const shiftMm = steps * sliceStepMm(grid, normal);
    const marginMm = Math.abs(shiftMm) + Math.hypot(...voxelSizeMm(grid));
    const window = windowOnWorld(grid, transformBox(grid.affine, box), marginMm);
    const sheet = sheetOf(window, toPlane, at[normal]);
    const shown = idsOn(sheet, piece);
    const targetMm = perAxis((a) => at[a] + (a === normal ? shiftMm : 0));
    const runs: number[] = [];
    forEachInSlab(window, sliceThrough(grid, toPlane, targetMm), (offset, u, v) => {
      const id = shown[sheet.pixelAt(u, v)];
      if (own.has(id)) appendRun(runs, offset, 1, ids[offset], id);
    });
    // It hands on no voxel, so the paint-over rule also holds among the copied labels.
    return {
      patch: Uint32Array.from(runs),
      own: new Set(),
      warnings:
        runs.length > 0
          ? []
          : [
              shown.some((id) => own.has(id))
                ? 'The slice to copy to lies outside the volume.'
                : `That ${plane} slice holds nothing to copy.`,
            ],
    };
  },
});
