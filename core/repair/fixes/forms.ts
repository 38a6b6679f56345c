import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { AXES, column, type Affine } from '../../geometry/affine.ts';
import { dot, unit } from '../../geometry/vectors.ts';
import { Problem } from '../../problem.ts';
import { repair, requireSides } from '../repair.ts';

/** Rounding to four decimals shears by less. */
const MOST_SHEAR = 1e-3;

export function isSheared(affine: Affine): boolean {
  const axes = AXES.map((axis) => unit(column(affine, axis)));
  return axes.some((axis, n) => Math.abs(dot(axis, axes[(n + 1) % 3])) > MOST_SHEAR);
}

export const forms = repair({
  id: 'header.forms',
  title: 'Qform or sform',
  summary:
    'Make the qform, the sform and pixdim agree, so that every program puts the volume in one place. A qform cannot hold shear, so a sheared sform is left without one.',
  effect: 'moves',
  parameters: z.object({
    use: field(z.enum(['sform', 'qform']), { label: 'Trust', summary: 'The form that is right.' }),
  }),
  space(subject, { use }) {
    requireSides(subject);
    const { grid, header } = subject;
    const [affine, code] =
      use === 'qform' ? [header.qform, header.qformCode] : [grid.affine, header.sformCode];
    if (!affine || code === 0) throw new Problem(`It has no ${use}.`, 'Use the other form.');
    const qform = isSheared(affine) ? null : affine;
    const space = use === 'sform' ? header.space : '';
    return {
      grid: { dims: grid.dims, affine },
      header: { ...header, sformCode: code, qformCode: qform ? code : 0, qform, space },
    };
  },
});
