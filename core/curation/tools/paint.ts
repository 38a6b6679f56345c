import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { beginStroke, extendStroke } from '../../labels/brush.ts';
import { mergePatches } from '../../labels/patch.ts';
import { TOLERANCE_FIELD } from '../fields.ts';
import { likeStart } from '../imaging.ts';
import { normalOf, PLANE_OR_VOLUME_FIELD, pointSchema } from '../places.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';

export const paint = labelTool({
  id: 'labels.paint',
  title: 'Paint',
  summary:
    'Draw one stroke of the brush. With images it is the adaptive brush, which stops at their edges.',
  group: 'Pointer',
  reads: 'any images',
  draws: true,
  fields: {
    ...LABEL_FIELD,
    points: field(z.array(pointSchema()).min(1), {
      label: 'The number of points',
      type: 'points',
      summary: "The brush's path, in RAS millimetres.",
    }),
    diameter: field(z.number().min(0).max(100).default(2), {
      label: 'Diameter',
      summary: "The brush's diameter, at most 100.",
      unit: 'mm',
    }),
    ...PLANE_OR_VOLUME_FIELD,
    ...TOLERANCE_FIELD,
  },
  run({ grid, ids, images }, { label, points, diameter, plane, tolerance }) {
    const stroke = beginStroke(grid, ids, {
      id: label,
      flatAxis: plane ? normalOf(plane) : null,
      admits: images.length > 0 ? likeStart(grid, images, points[0], tolerance) : undefined,
    });
    return {
      patch: mergePatches(...points.map((point) => extendStroke(stroke, point, diameter / 2))),
    };
  },
});
