import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { scaleAndShift } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';
import { repair, requireSides } from '../repair.ts';
import { moved, notingFlip } from '../spaces.ts';

export const flip = repair({
  id: 'header.flip',
  title: 'Flip left and right',
  summary:
    "Exchange the header's left and right, about x = 0. No picture of a brain shows whether that is right: it takes a marker or a known lesion. The header's description records it.",
  effect: 'moves',
  parameters: z.object({
    confirmSidesSwapped: field(z.boolean().default(false), {
      label: 'Sides confirmed as swapped',
      summary: "Required. States that the header's left is known to be the animal's right.",
    }),
  }),
  space(subject, { confirmSidesSwapped }) {
    requireSides(subject);
    if (!confirmSidesSwapped) {
      throw new Problem(
        'A wrong flip puts every target in the other hemisphere, and cannot be seen afterwards.',
        'If a marker or a known lesion shows that the sides are swapped, add --confirm-sides-swapped.',
      );
    }
    return notingFlip(moved(subject, scaleAndShift([-1, 1, 1], [0, 0, 0])));
  },
});
