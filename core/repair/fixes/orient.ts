import { z } from 'zod';
import { AXES, compose, determinant, fromRows, perAxis } from '../../geometry/affine.ts';
import { axisLetters, boundsMm, boxCentre } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import { sidesAreKnown } from '../../volume.ts';
import { AXES_FIELD, headingsOf, nearestHeadings } from '../letters.ts';
import { repair } from '../repair.ts';
import { moved } from '../spaces.ts';
import { shiftBy } from '../../transform/rigid.ts';

const SCANNER = 1;

export const orient = repair({
  id: 'header.orient',
  title: 'State the orientation',
  summary:
    'Say where the array axes really point. No voxel changes. A header without sides gets them, and its origin in the middle. One with sides is only turned, never mirrored.',
  effect: 'moves',
  parameters: z.object({ axes: AXES_FIELD }),
  space(subject, { axes }) {
    const [now, wanted] = [nearestHeadings(subject.grid), headingsOf(axes)];
    const rows = AXES.map(() => [0, 0, 0, 0]);
    for (const a of AXES) rows[wanted[a].axis][now[a].axis] = wanted[a].sign * now[a].sign;
    const turn = fromRows(rows);
    if (!sidesAreKnown(subject.header)) {
      const middle = boxCentre(boundsMm(subject.grid));
      const { grid, header } = moved(subject, compose(turn, shiftBy(perAxis((a) => -middle[a]))));
      const stated = { sformCode: SCANNER, qformCode: SCANNER, qform: grid.affine };
      return { grid, header: { ...header, ...stated } };
    }
    if (determinant(turn) > 0) return moved(subject, turn);
    throw new Problem(
      `${axes.toUpperCase()} is a mirror image of its ${axisLetters(subject.grid)}, so left and right would change places.`,
      'Exchange R and L in it. If the sides really are swapped, flip them afterwards ("header flip").',
    );
  },
});
