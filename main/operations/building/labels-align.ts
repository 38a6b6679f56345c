import { z } from 'zod';
import { placeLabels } from '../../building/placing.ts';
import { operation } from '../operation.ts';
import { requiredFlag } from '../ports.ts';
import { ALIGN_FIELDS, LANDMARK_PORTS, landmarkPairs } from './aligning.ts';
import { REVELEY } from './papers.ts';

export const labelsAlign = operation({
  id: 'labels.align',
  title: 'Align to an MRI',
  summary:
    "Carry stacked sections onto an MRI's grid, by a landmark affine and a small mutual-information warp.",
  paper: `${REVELEY}, step 2`,
  group: 'Build',
  product: 'Alignment',
  inputs: { in: 'labels', mri: requiredFlag('volume', 'The MRI to align to.'), ...LANDMARK_PORTS },
  outputs: { out: 'labels' },
  parameters: z.object(ALIGN_FIELDS),
  run(inputs, parameters, context) {
    const [{ pairs, warnings }, mri] = [landmarkPairs(inputs, parameters), inputs.mri.value];
    const placing = { pairs, mri, fit: parameters.fit };
    const { atlas, report, data } = placeLabels(inputs.in, mri, placing, context);
    return {
      outputs: { out: atlas },
      data,
      report: {
        lines: [`The result lies on the grid of ${inputs.mri.name}.`, ...report.lines],
        warnings: [...warnings, ...report.warnings],
      },
    };
  },
});
