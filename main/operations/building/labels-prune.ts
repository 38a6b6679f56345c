import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { pruning } from '../../../core/building/steps.ts';
import { operation } from '../operation.ts';
import { REVELEY } from './papers.ts';
import { runSteps, STEP_FIELDS } from './running.ts';

export const SHARE_FIELD = {
  share: field(z.number().min(0).max(100).default(25), {
    label: 'Island below',
    summary: "Of the label's largest piece in that hemisphere. 100 keeps only the largest.",
    unit: '%',
  }),
};

export const labelsPrune = operation({
  id: 'labels.prune',
  title: 'Give islands to their neighbours',
  summary:
    "In each hemisphere, refill from the neighbours every piece below a share of its label's largest.",
  paper: `${REVELEY}, step 5`,
  group: 'Build',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({ ...SHARE_FIELD, ...STEP_FIELDS }),
  run: ({ in: atlas }, parameters, context) =>
    runSteps(atlas, { steps: [pruning(parameters.share / 100, true)] }, parameters, context),
});
