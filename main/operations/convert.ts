import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { TABLE_FORMAT_NAMES } from '../../core/formats/tables/entries.ts';
import { GIFTI_ENCODINGS, withSide } from '../../core/mesh/stored.ts';
import { onlyMap } from '../../core/mesh/vertex-data.ts';
import { Problem } from '../../core/problem.ts';
import type { Contents } from '../files/input-kinds.ts';
import type { Content } from '../files/output-kinds.ts';
import { tableIn, wantsTable } from './converting-tables.ts';
import { volumeFor } from './converting-volumes.ts';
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
  format: field(z.enum(TABLE_FORMAT_NAMES).optional(), {
    label: 'Format',
    summary: 'The format of a label table, whatever the name of its file.',
  }),
});

async function converted(
  held: Contents,
  path: string,
  { encoding, side, map, format }: z.output<typeof SETTINGS>,
  warnings: string[],
): Promise<Content> {
  if (held.kind === 'table' || wantsTable(held, path, format)) {
    if (encoding || side || map)
      throw new Problem(
        'A label table is to be written.',
        'Leave out --encoding, --side and --map.',
      );
    return { kind: 'table', value: { table: await tableIn(held, warnings), format } };
  }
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
  if (encoding || side)
    throw new Problem('It cannot be written as GIFTI.', 'Leave out --encoding and --side.');
  if (held.kind !== 'volume') return held;
  return held.hasTables
    ? { kind: 'labels', value: await held.asLabels() }
    : { kind: 'volume', value: await volumeFor(held, path) };
}

export const convert = operation({
  id: 'convert',
  title: 'Convert',
  summary:
    "Write the same volume (.nii, .nii.gz, .hdr, .mgz, .nrrd, .seg.nrrd), mesh (.gii, .stl, .ply, .obj, or FreeSurfer's, such as .white), values or labels for vertices (.gii, .curv, .annot), points (.fcsv, .mrk.json, .csv, .tsv) or label table (.csv, .tsv, .txt, .label, .lut, .ctbl, .niml.lt, .niml) in the format that the extension names. Labels give up their table, and a volume takes one into its header with --table.",
  inputs: { in: 'contents' },
  outputs: { out: 'any' },
  outputIsArgument: true,
  parameters: SETTINGS,
  namesLabels: true,
  run(inputs, settings) {
    const warnings: string[] = [];
    const out = (path: string): Promise<Content> => converted(inputs.in, path, settings, warnings);
    return { outputs: { out }, data: {}, report: { lines: [], warnings } };
  },
});
