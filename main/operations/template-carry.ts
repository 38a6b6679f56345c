import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { pulling, pushing } from '../../core/transform/chain.ts';
import { doubtOfPoints, liesAtEnd } from '../../core/transform/direction.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import { rounded } from '../../core/wording.ts';
import { doubtOf, moved } from './apply.ts';
import { operation } from './operation.ts';
import { argument, requiredFlag } from './ports.ts';
import { RESAMPLING, resampled } from './resampling.ts';
import { LIKE } from './transform-inputs.ts';

const ENDS = {
  from: requiredFlag('librarySpace', 'The template in whose space it lies.'),
  to: requiredFlag('librarySpace', 'The template to carry it to.'),
};

export const templateCarry = operation({
  id: 'template.carry',
  title: 'Carry between templates',
  summary:
    "Carry a volume, labels, a mesh or points along the library's pairs. A volume is resampled once.",
  inputs: { in: argument('any', ''), ...ENDS, like: LIKE },
  outputs: { out: 'any' },
  namesLabels: true,
  parameters: RESAMPLING,
  async run({ in: { path, value: held }, from, to, like }, settings, context) {
    const { route, steps, warnings } = await from.value.passageTo(to.value);
    if (doubtOf(held, steps[0]) || (held.kind === 'volume' && liesAtEnd(held.value.grid, steps)))
      warnings.push(`${path}: It does not seem to lie in ${from.value.name}: check --from.`);
    const out =
      held.kind === 'volume'
        ? await resampled(
            held,
            pulling(steps),
            like?.value ?? (await to.value.spaceFor(held.value)),
            settings,
            context,
          )
        : moved(held, pushing(steps));
    const lines = [`Carried ${route}${out.kind === 'labels' ? ', as labels' : ''}.`];
    return { outputs: { out }, data: { kind: out.kind, route }, report: { lines, warnings } };
  },
});

export const templatePoint = operation({
  id: 'template.point',
  title: 'Carry a coordinate',
  summary: "Give a coordinate of one template in another, along the library's pairs.",
  inputs: ENDS,
  outputs: {},
  parameters: z.object({
    at: field(z.tuple([z.number(), z.number(), z.number()]), {
      label: 'At',
      summary: 'The point, in RAS millimetres.',
      unit: 'mm',
    }),
  }),
  async run({ from, to }, { at }) {
    const { route, steps, warnings } = await from.value.passageTo(to.value);
    if (doubtOfPoints([at], steps[0]))
      warnings.push(`The point lies outside the image of ${from.value.name}.`);
    const worldMm = pointMapper(pushing(steps))(at);
    const lines = [`${worldMm.map((mm) => rounded(mm, 2)).join(', ')} (${route})`];
    return { outputs: {}, data: { worldMm, route }, report: { lines, warnings } };
  },
});
