import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { compose, invert } from '../../geometry/affine.ts';
import { outlineOf } from '../../geometry/outline.ts';
import { appendRun } from '../../labels/patch.ts';
import { forEachInSlab, sliceThrough } from '../../labels/slab.ts';
import { windowOn } from '../../labels/window.ts';
import { reflectionIn, withReflection } from '../following.ts';
import { OUTLINE_FIELD } from '../places.ts';
import { subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

export const scissors = labelTool({
  id: 'labels.scissors',
  title: 'Scissors',
  summary: 'Erase inside or outside an outline, in its slice or right through the volume.',
  group: 'Pointer',
  draws: true,
  fields: {
    ...SUBJECTS_FIELD,
    ...OUTLINE_FIELD,
    erase: field(z.enum(['inside', 'outside']).default('inside'), {
      label: 'Erase',
      summary: 'The side of the outline that goes. Default: inside.',
    }),
    through: field(z.boolean().default(false), {
      label: 'Through all slices',
      summary: "Cut through the whole volume, at right angles to the outline's plane.",
    }),
  },
  run(piece, { labels, points, erase, through }, { mirror }) {
    const [{ grid, ids }, { own, box }] = [piece, subjectsOf(piece, labels)];
    const { toPlane, holds } = outlineOf(points);
    const slice = sliceThrough(grid, toPlane, points[0]);
    const slab = through ? { toPlane, low: -Infinity, high: Infinity } : slice;
    // What is kept on one side is kept on the other, so the reflected outline counts too.
    const m = mirror && compose(toPlane, compose(reflectionIn(mirror), invert(toPlane)));
    const heldOpposite = (u: number, v: number, w: number): boolean =>
      !!m && holds(m[0] * u + m[4] * v + m[8] * w + m[12], m[1] * u + m[5] * v + m[9] * w + m[13]);
    // The other side may have voxels to lose where this side has none.
    const window = windowOn(grid, mirror ? withReflection(grid, box, mirror) : box);
    const runs: number[] = [];
    forEachInSlab(window, slab, (at, u, v, w) => {
      if (!mirror && (ids[at] === 0 || !own.has(ids[at]))) return;
      const inside = holds(u, v) || (erase === 'outside' && heldOpposite(u, v, w));
      if (inside === (erase === 'inside')) appendRun(runs, at, 1, ids[at], 0);
    });
    return { patch: Uint32Array.from(runs), own };
  },
});
