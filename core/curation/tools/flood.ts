import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { floodFrom } from '../../labels/flooding.ts';
import { depthLast, sliceThrough } from '../../labels/slab.ts';
import { TOLERANCE_FIELD } from '../fields.ts';
import { likeStart } from '../imaging.ts';
import { AT_FIELD, normalOf, offsetWithin, PLANE_OR_VOLUME_FIELD, squaresFrom } from '../places.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';

export const flood = labelTool({
  id: 'labels.flood',
  title: 'Flood fill',
  summary:
    'Paint all that hangs together with a voxel and has its label, or none, and looks like it in the images.',
  group: 'Pointer',
  reads: 'any images',
  draws: true,
  fields: {
    ...LABEL_FIELD,
    ...AT_FIELD,
    ...PLANE_OR_VOLUME_FIELD,
    ...TOLERANCE_FIELD,
    reach: field(z.number().min(0).default(0), {
      label: 'Reach',
      summary: 'Go no farther from the start than this. 0 sets no limit.',
      unit: 'mm',
      initial: 15,
    }),
  },
  run({ grid, ids, images }, { label, at, plane, tolerance, reach }) {
    const seed = offsetWithin(grid, at);
    const isLike = likeStart(grid, images, at, tolerance);
    const [squareTo, m, normal] = [squaresFrom(grid, at), grid.affine, normalOf(plane ?? 'axial')];
    const { low, high } = sliceThrough(grid, depthLast(normal), at);
    let heldBack = false;
    const runs = floodFrom(grid, [seed], (offset, i, j, k) => {
      if (offset === seed) return true;
      const depth = m[normal] * i + m[4 + normal] * j + m[8 + normal] * k + m[12 + normal];
      if (ids[offset] !== ids[seed] || (plane && (depth < low || depth > high))) return false;
      if (!isLike(i, j, k)) return false;
      const near = reach === 0 || squareTo(i, j, k) <= reach * reach;
      heldBack ||= !near;
      return near;
    });
    return {
      patch: Uint32Array.from(runs.flatMap((run) => [...run, ids[seed], label])),
      warnings: heldBack ? [`The fill stopped at its reach of ${reach} mm.`] : [],
    };
  },
});
