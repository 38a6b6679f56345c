import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { GIFTI_ENCODINGS, withSide } from '../../core/mesh/stored.ts';
import { onlyMap } from '../../core/mesh/vertex-data.ts';
import { Problem } from '../../core/problem.ts';
import type { Contents } from '../files/input-kinds.ts';
import type { Content } from '../files/output-kinds.ts';
import { operation } from './operation.ts';

const SETTINGS = z.object({
  encoding: field(z.enum(GIFTI_ENCODINGS).optional(), {
    label: 'Encoding',
    summary: 'How a GIFTI file stores its numbers. Default: gzip.',
  }),
  side: field(z.enum(['left', 'right']).optional(), {
    label: 'Side',
    summary:
      'The hemisphere that a GIFTI file is to state, as Workbench needs. Nothing is mirrored.',
  }),
  map: field(z.number().int().min(1).optional(), {
    label: 'Map',
    summary: 'Keep only this map of values or labels for vertices, counting from 1.',
  }),
});

function converted(held: Contents, { encoding, side, map }: z.output<typeof SETTINGS>): Content {
  if (held.kind === 'spec')
    throw new Problem('It only lists other files.', 'Convert each of those that "info" names.');
  if (held.kind === 'vertexData') {
    const data = map ? onlyMap(held.value, map) : held.value;
    return { kind: held.kind, value: { ...data, encoding, side: side ?? data.side } };
  }
  if (map) throw new Problem('It holds no values or labels for vertices.', 'Leave out --map.');
  if (held.kind === 'mesh')
    return {
      kind: 'mesh',
      value: { ...(side ? withSide(held.value, side) : held.value), encoding },
    };
  if (!encoding && !side) return held;
  throw new Problem('It cannot be written as GIFTI.', 'Leave out --encoding and --side.');
}

export const convert = operation({
  id: 'convert',
  title: 'Convert',
  summary:
    "Write the same volume (.nii, .nii.gz, .hdr), mesh (.gii, .stl, .ply, .obj, or FreeSurfer's, such as .white), values or labels for vertices (.gii, .curv, .annot) or points (.fcsv, .mrk.json, .csv, .tsv) in the format that the extension names.",
  inputs: { in: 'contents' },
  outputs: { out: 'any' },
  outputIsArgument: true,
  parameters: SETTINGS,
  run: (inputs, settings) => ({
    outputs: { out: converted(inputs.in, settings) },
    data: {},
    report: { lines: [], warnings: [] },
  }),
});
