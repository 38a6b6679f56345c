import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { absorbing, FILLING, MASKING, pruning } from '../../../core/building/steps.ts';
import { ONE_SIDE, radialVote, REGROWING } from '../../../core/building/steps.ts';
import { RESAMPLE_FIELD } from '../../../core/curation/fields.ts';
import { remarksOnGrid } from '../../../core/geometry/matching.ts';
import { placeLabels } from '../../building/placing.ts';
import { operation } from '../operation.ts';
import { optionalFlag } from '../ports.ts';
import { ALIGN_FIELDS, LANDMARK_PORTS, landmarkPairs } from './aligning.ts';
import { SHARE_FIELD } from './labels-prune.ts';
import { JUNG, REVELEY } from './papers.ts';
import { runSteps, STEP_FIELDS } from './running.ts';
import { MASK_FIELD, MASK_PORT, tissueOn, WHITE_FIELD, WHITE_SUMMARY } from './tissues.ts';

export const labelsBuild = operation({
  id: 'labels.build',
  title: 'Build an atlas',
  summary:
    "Turn stacked sections into an atlas on a mask's grid: align, mask, fill, vote radially, remove islands and merge small regions.",
  paper: `${REVELEY}, and ${JUNG}`,
  group: 'Build',
  product: 'Atlas',
  inputs: {
    in: 'labels',
    ...MASK_PORT,
    white: optionalFlag('volume', `${WHITE_SUMMARY} Without it there is no radial vote.`),
    mri: optionalFlag(
      'volume',
      'The MRI that the mask was made from. Without it there is no warp.',
    ),
    ...LANDMARK_PORTS,
  },
  outputs: { out: 'labels' },
  parameters: z.object({
    ...MASK_FIELD,
    ...WHITE_FIELD,
    ...ALIGN_FIELDS,
    fill: field(z.enum(['nearest', 'regrow']).default('nearest'), {
      label: 'Fill',
      summary:
        "By Manhattan distance (the default), or by regrowing each label's largest piece in the sheet.",
    }),
    ...SHARE_FIELD,
    below: field(z.number().min(0).default(0), {
      label: 'Merge below',
      summary: 'A region with less than this in a hemisphere joins a neighbour. CHARM used 13.5.',
      unit: 'mm³',
    }),
    ...STEP_FIELDS,
    ...RESAMPLE_FIELD,
  }),
  run(inputs, parameters, context) {
    const { maskIds, whiteIds, fit, fill, share, below, resample } = parameters;
    const [onto, mri] = [inputs.mask.value, inputs.mri?.value];
    const { pairs, warnings } = landmarkPairs(inputs, parameters);
    const isAligned = pairs.length > 0 || (mri && fit !== 'landmarks');
    const lines = isAligned
      ? []
      : remarksOnGrid('The label volume', inputs.in.grid, onto.grid, resample);
    lines.push(`The result lies on the grid of ${inputs.mask.name}.`);
    const grey = tissueOn(inputs.mask, maskIds, onto, resample, context);
    const white = inputs.white && tissueOn(inputs.white, whiteIds, onto, resample, context);
    if (!white) lines.push('Without white matter there is no radial vote.');
    const placed = placeLabels(inputs.in, onto, { pairs, mri, fit }, context);
    const steps = [
      MASKING,
      ONE_SIDE,
      ...(fill === 'nearest' ? [FILLING] : [pruning(1, false), REGROWING]),
      ...(white ? [radialVote(white.inside)] : []),
      ...(share > 0 ? [pruning(share / 100, true)] : []),
      ...(below > 0 ? [absorbing(below)] : []),
    ];
    const notes = [{ lines, warnings }, placed.report, grey, white ?? {}];
    const plan = { steps, mask: grey.inside, notes, source: inputs.in };
    const { outputs, data, report } = runSteps(placed.atlas, plan, parameters, context);
    return { outputs: { out: outputs.in }, data: Object.assign(placed.data, data), report };
  },
});
