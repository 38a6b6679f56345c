import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { maskVolume } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import { BRAIN_TABLE } from '../../alignment/carry.ts';
import { extractBrain } from '../../segmentation/brain/extracting.ts';
import { operation } from '../operation.ts';
import { argumentList, requiredFlag } from '../ports.ts';
import { CHOOSE_FIELD, findingsOf, scansOf, T2_PORT } from './results.ts';

export const brainRefine = operation({
  id: 'brain.refine',
  title: 'Fitted brain mask',
  summary:
    "Move a brain mask's outline to the brain's edge in a T1. Several masks are ranked, and vote.",
  group: 'Clean up',
  inputs: {
    masks: argumentList('volume', 'One or more brain masks that lie on the T1, on any grids.'),
    image: requiredFlag('volume', 'The T1. The result has its grid.'),
    t2: T2_PORT,
  },
  outputs: { fitted: 'labels' },
  parameters: z.object({
    choose: CHOOSE_FIELD,
    asIs: field(z.boolean().default(false), {
      label: 'As they are',
      summary: 'Rank the masks and let them vote, but move no outline.',
    }),
  }),
  async run({ masks, image, t2 }, { choose, asIs }, context) {
    const sources = { masks: masks.map(({ path, value }) => ({ name: path, mask: value })) };
    const choices = { choose, refine: asIs ? 'none' : 'all' } as const;
    const found = await extractBrain(scansOf(image, t2), sources, choices, context);
    const { failure, ...findings } = findingsOf(image, found);
    if (failure) throw new Problem(failure);
    const { grid, header } = maskVolume(image.value, found.inside);
    return {
      outputs: { fitted: { grid, header, ids: found.inside, table: BRAIN_TABLE } },
      ...findings,
    };
  },
});
