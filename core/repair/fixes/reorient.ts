import { z } from 'zod';
import { AXES, fromRows, perAxis } from '../../geometry/affine.ts';
import { AXES_FIELD, headingsOf, nearestHeadings } from '../letters.ts';
import { repair, requireSides } from '../repair.ts';
import { regridded } from '../spaces.ts';

export const reorient = repair({
  id: 'reorient',
  title: 'Reorient',
  summary:
    'Store the voxels in another of the 48 axis orders. Every voxel keeps its value and its place in the world, so this corrects no header.',
  effect: 'copies',
  parameters: z.object({ axes: AXES_FIELD }),
  space(subject, { axes }) {
    requireSides(subject);
    const [{ dims }, now, wanted] = [subject.grid, nearestHeadings(subject.grid), headingsOf(axes)];
    const sources = wanted.map(({ axis }) => now.findIndex((each) => each.axis === axis));
    const rows = AXES.map(() => [0, 0, 0, 0]);
    sources.forEach((source, a) => {
      rows[source][a] = wanted[a].sign * now[source].sign;
      if (rows[source][a] < 0) rows[source][3] = dims[source] - 1;
    });
    return regridded(
      subject,
      perAxis((a) => dims[sources[a]]),
      fromRows(rows),
    );
  },
});
