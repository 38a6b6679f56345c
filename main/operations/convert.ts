import { z } from 'zod';
import { operation } from './operation.ts';

export const convert = operation({
  id: 'convert',
  title: 'Convert',
  summary:
    'Write the same volume (.nii, .nii.gz, .hdr), mesh (.gii, .stl, .ply, .obj) or points (.fcsv, .mrk.json, .csv, .tsv) in the format that the extension names.',
  inputs: { in: 'any' },
  outputs: { out: 'any' },
  outputIsArgument: true,
  parameters: z.object({}),
  run: (inputs) => ({ outputs: { out: inputs.in }, data: {}, report: { lines: [], warnings: [] } }),
});
