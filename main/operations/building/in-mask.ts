import { z } from 'zod';
import { FILLING, MASKING, pruning, REGROWING, type Step } from '../../../core/building/steps.ts';
import { RESAMPLE_FIELD } from '../../../core/curation/fields.ts';
import { operation, type Operation } from '../operation.ts';
import { JUNG, REVELEY } from './papers.ts';
import { runSteps, STEP_FIELDS } from './running.ts';
import { MASK_FIELD, MASK_PORT, tissueOn } from './tissues.ts';

/** An operation whose steps need a mask and nothing else. */
function inMask(
  words: Pick<Operation, 'id' | 'title' | 'summary' | 'paper'>,
  steps: Step[],
): Operation {
  return operation({
    ...words,
    group: 'Build',
    inputs: { in: 'labels', ...MASK_PORT },
    outputs: { in: 'labels' },
    parameters: z.object({ ...MASK_FIELD, ...STEP_FIELDS, ...RESAMPLE_FIELD }),
    run({ in: atlas, mask }, parameters, context) {
      const grey = tissueOn(mask, parameters.maskIds, atlas, parameters.resample, context);
      return runSteps(atlas, { steps, mask: grey.inside, notes: [grey] }, parameters, context);
    },
  });
}

export const labelsMask = inMask(
  {
    id: 'labels.mask',
    title: 'Mask by grey matter',
    summary: 'Take the labels from all voxels outside a mask.',
    paper: `${JUNG}, section 2.3.1`,
  },
  [MASKING],
);

export const labelsFill = inMask(
  {
    id: 'labels.fill',
    title: 'Fill a mask',
    summary:
      'Keep the labels within a mask, and give each of its empty voxels the nearest by Manhattan distance.',
    paper: `${REVELEY}, step 3`,
  },
  [MASKING, FILLING],
);

export const labelsRegrow = inMask(
  {
    id: 'labels.regrow',
    title: 'Regrow in the sheet',
    summary: 'Grow the labels into the empty voxels of a mask, along it and never across a sulcus.',
    paper: `${JUNG}, section 2.3.1`,
  },
  [REGROWING],
);

export const labelsRefine = inMask(
  {
    id: 'labels.refine',
    title: 'Refine a warped atlas',
    summary:
      "Mask by grey matter, keep each label's largest piece in each hemisphere, and regrow in the sheet.",
    paper: `${JUNG}, section 2.3.1`,
  },
  [MASKING, pruning(1, false), REGROWING],
);
