import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { squaredDistances } from '../../geometry/distance.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { idsIn, maskWhere, patchOfWindow, windowOn } from '../../labels/window.ts';
import { compete } from '../competing.ts';
import { percentsOn } from '../imaging.ts';
import { areFew, subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

export const seeds = labelTool({
  id: 'labels.seeds',
  title: 'Grow from seeds',
  summary:
    'Let scribbles spread over the empty voxels that look like them. Other labels, and all beyond the reach, push back.',
  group: 'Segment',
  reads: 'images',
  fields: {
    ...SUBJECTS_FIELD,
    reach: field(z.number().positive().max(30).default(3), {
      label: 'Reach',
      summary: 'All that is farther from the scribbles is taken to lie outside. At most 30.',
      unit: 'mm',
    }),
  },
  isQuick: (piece, { labels, reach }) => areFew(piece, labels, reach),
  run(piece, { labels, reach }) {
    const { own, box } = subjectsOf(piece, labels);
    const window = windowOn(piece.grid, box, reach, 1);
    const before = idsIn(window, piece.ids);
    const squares = squaredDistances(
      window,
      maskWhere(before, (id) => own.has(id)),
    );
    const open = new Uint8Array(before.length);
    for (let at = 0; at < open.length; at++) open[at] = +(!before[at] && squares[at] <= reach ** 2);
    const rim = (reach + 1.01 * Math.max(...voxelSizeMm(window))) ** 2;
    const images = piece.images.map((image) =>
      percentsOn(window, image, (at) => squares[at] <= rim),
    );
    const after = before.slice();
    compete(window, after, open, images);
    const grows = maskWhere(after, (id) => own.has(id));
    for (let at = 0; at < open.length; at++) if (!grows[at]) after[at] = before[at];
    return { patch: patchOfWindow(window, before, after), own };
  },
});
