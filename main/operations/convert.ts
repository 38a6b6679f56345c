import { z } from 'zod';
import { operation } from './operation.ts';

export const convert = operation({
  id: 'convert',
  title: 'Convert',
  summary: 'Write the same volume in the format that the extension names: .nii, .nii.gz or .hdr.',
  inputs: { in: 'volume' },
  outputs: { out: 'volume' },
  outputIsArgument: true,
  parameters: z.object({}),
  run: (inputs) => ({ outputs: { out: inputs.in }, data: {}, report: { lines: [], warnings: [] } }),
});
