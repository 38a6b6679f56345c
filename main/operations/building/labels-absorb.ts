import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { absorbing } from '../../../core/building/steps.ts';
import { operation } from '../operation.ts';
import { JUNG } from './papers.ts';
import { runSteps, STEP_FIELDS } from './running.ts';

export const labelsAbsorb = operation({
  id: 'labels.absorb',
  title: 'Merge small regions',
  summary: 'In each hemisphere, join every small region to a neighbour, a sibling if it has one.',
  paper: `${JUNG}, section 2.3.2`,
  group: 'Build',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({
    below: field(z.number().min(0).default(13.5), {
      label: 'Small is below',
      summary: 'A region with less than this in a hemisphere joins a neighbour.',
      unit: 'mm³',
    }),
    ...STEP_FIELDS,
  }),
  run: ({ in: atlas }, parameters, context) =>
    runSteps(atlas, { steps: [absorbing(parameters.below)] }, parameters, context),
});
