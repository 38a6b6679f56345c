import { z } from 'zod';
import { radialVote } from '../../../core/building/steps.ts';
import { RESAMPLE_FIELD } from '../../../core/curation/fields.ts';
import { operation } from '../operation.ts';
import { requiredFlag } from '../ports.ts';
import { REVELEY } from './papers.ts';
import { runSteps, STEP_FIELDS } from './running.ts';
import { MASK_FIELD, MASK_PORT, tissueOn, WHITE_FIELD, WHITE_SUMMARY } from './tissues.ts';

export const labelsRadial = operation({
  id: 'labels.radial',
  title: 'Vote along radial paths',
  summary:
    "Solve Laplace's equation through the cortex, and give each radial path its majority label.",
  paper: `${REVELEY}, step 4`,
  group: 'Build',
  inputs: { in: 'labels', ...MASK_PORT, white: requiredFlag('volume', WHITE_SUMMARY) },
  outputs: { in: 'labels' },
  parameters: z.object({ ...MASK_FIELD, ...WHITE_FIELD, ...STEP_FIELDS, ...RESAMPLE_FIELD }),
  run(inputs, parameters, context) {
    const { maskIds, whiteIds, resample } = parameters;
    const grey = tissueOn(inputs.mask, maskIds, inputs.in, resample, context);
    const white = tissueOn(inputs.white, whiteIds, inputs.in, resample, context);
    const plan = { steps: [radialVote(white.inside)], mask: grey.inside, notes: [grey, white] };
    return runSteps(inputs.in, plan, parameters, context);
  },
});
