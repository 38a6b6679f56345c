import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { idsIn, patchOfWindow, windowOn } from '../../labels/window.ts';
import { growSeeds } from '../seeding.ts';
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
    const after = before.slice();
    growSeeds(window, after, { own, reachMm: reach, images: piece.images });
    return { patch: patchOfWindow(window, before, after), own };
  },
});
