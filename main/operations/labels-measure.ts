import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { pointSchema } from '../../core/curation/places.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import { measureOf } from '../../core/geometry/measures.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { operation } from './operation.ts';

export const labelsMeasure = operation({
  id: 'labels.measure',
  title: 'Ruler and angle',
  summary: 'Give the distance between two points, or the angle at the middle one of three.',
  group: 'Pointer',
  inputs: { atlas: 'labels' },
  outputs: {},
  parameters: z.object({
    points: field(z.array(pointSchema()).min(2).max(3), {
      label: 'The number of points',
      type: 'points',
      summary: 'Two or three points in RAS millimetres.',
    }),
  }),
  run({ atlas: { grid, ids, table } }, { points }) {
    const [{ lengthsMm, degrees }, nameOf] = [measureOf(points), labelNamer(table)];
    const ends = points.map((at) => {
      const id = ids[offsetAt(grid, at)] ?? 0;
      return { at, id, name: id ? nameOf(id) : '' };
    });
    const lines = [
      ...lengthsMm.map((mm, n) => `From point ${n + 1} to point ${n + 2}: ${mm.toFixed(2)} mm.`),
      ...(degrees === null ? [] : [`Angle at point 2: ${degrees.toFixed(1)}°.`]),
    ];
    const warnings = points
      .filter((at) => offsetAt(grid, at) < 0)
      .map((at) => `The point ${at.join(', ')} lies outside the volume.`);
    const columns = ['Point', 'x (mm)', 'y (mm)', 'z (mm)', 'Structure'];
    const rows = ends.map(({ at, name }, n) => [n + 1, ...at, name]);
    const report = { lines, warnings, table: { columns, rows } };
    return { outputs: {}, data: { lengthsMm, degrees, points: ends }, report };
  },
});
