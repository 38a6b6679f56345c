import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { appendRun } from '../../labels/patch.ts';
import { depthLast, forEachInSlab, sliceThrough } from '../../labels/slab.ts';
import { AT_FIELD, normalOf, PLANE_FIELD, windowAround } from '../places.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';
import { traceLevel } from '../tracing.ts';

export const trace = labelTool({
  id: 'labels.trace',
  title: 'Level tracing',
  summary: "Paint what the image's contour line through a point encloses in one slice.",
  group: 'Pointer',
  reads: 'image',
  draws: true,
  fields: {
    ...LABEL_FIELD,
    ...AT_FIELD,
    ...PLANE_FIELD,
    inside: field(z.enum(['darker', 'brighter']).default('darker'), {
      label: 'Inside is',
      summary: 'Whether the structure is darker (the default) or brighter than what is around it.',
    }),
    reach: field(z.number().min(0).default(0), {
      label: 'Reach',
      summary: 'Go no farther from the point than this. 0 sets no limit.',
      unit: 'mm',
      initial: 15,
    }),
  },
  run({ grid, ids, images: [image] }, { label, at, plane, inside, reach }) {
    const normal = normalOf(plane);
    const level = { at, normal, darker: inside === 'darker', reachMm: reach };
    const { sheet, enclosed } = traceLevel(grid, image, level);
    const [window, toPlane] = [windowAround(grid, at, reach), depthLast(normal)];
    const runs: number[] = [];
    forEachInSlab(window, sliceThrough(grid, toPlane, at), (offset, u, v) => {
      if (enclosed[sheet.pixelAt(u, v)]) appendRun(runs, offset, 1, ids[offset], label);
    });
    return { patch: Uint32Array.from(runs) };
  },
});
