import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { perAxis } from '../../geometry/affine.ts';
import { boundsMm, boxCentre } from '../../geometry/grid.ts';
import { contentOf } from '../content.ts';
import { repair, requireOne, requireSides } from '../repair.ts';
import { moved } from '../spaces.ts';
import { shiftBy } from '../../transform/rigid.ts';

export const origin = repair({
  id: 'header.origin',
  title: 'Move the origin',
  summary:
    'Put 0, 0, 0 in the middle of the content or of the grid, or at a point. No voxel changes.',
  effect: 'moves',
  parameters: z.object({
    centre: field(z.enum(['content', 'grid']).optional(), {
      label: 'Centre on',
      summary: 'Whose middle becomes the origin. Default: content.',
    }),
    at: field(z.tuple([z.number(), z.number(), z.number()]).optional(), {
      label: 'Point',
      summary: 'The point that becomes the origin, in the present RAS millimetres.',
      unit: 'mm',
    }),
  }),
  space(subject, { centre, at }) {
    requireSides(subject);
    requireOne({ '--centre': centre, '--at': at }, false);
    const ofContent = centre === 'grid' ? undefined : contentOf(subject)?.centreMm;
    const pointMm = at ?? ofContent ?? boxCentre(boundsMm(subject.grid));
    return moved(subject, shiftBy(perAxis((axis) => -pointMm[axis])));
  },
});
