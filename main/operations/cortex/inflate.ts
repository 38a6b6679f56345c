import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { inflate } from '../../../core/cortex/inflating.ts';
import { areaMm2 } from '../../../core/mesh/measures.ts';
import { corticalMesh } from '../../../core/mesh/stored.ts';
import { vertexCount } from '../../../core/mesh/vertex-data.ts';
import { rounded } from '../../../core/wording.ts';
import { SIDE_FIELD, sideOf } from '../flattening/hemispheres.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';
import { progressIn } from './progress.ts';
import { outwardSheet } from './sheets.ts';

export const surfaceInflate = operation({
  id: 'surface.inflate',
  title: 'Inflate',
  summary: 'Open the sulci of a cortical surface, and keep its vertices, area and centre.',
  paper: 'Fischl et al. (1999), NeuroImage 9:195',
  inputs: { surface: argument('mesh', 'The white, mid or pial surface of one hemisphere.') },
  outputs: { out: 'mesh' },
  parameters: z.object({
    amount: field(z.number().min(0.05).max(10).default(1), {
      label: 'Amount',
      summary: '1 opens the sulci and keeps the lobes, and 3 rounds those too.',
    }),
    ...SIDE_FIELD,
  }),
  run({ surface }, { amount, side: chosen }, context) {
    const warnings: string[] = [];
    const side = sideOf(surface, warnings, chosen);
    const { points } = inflate(
      outwardSheet(surface, warnings),
      amount,
      progressIn(context),
    ).inflated;
    const out = corticalMesh({ points, triangles: surface.value.triangles }, 'inflated', side);
    const data = { side: side ?? null, vertices: vertexCount(out), areaMm2: areaMm2(out) };
    const lines = [`An inflated surface of ${rounded(data.areaMm2, 0)} mm².`];
    return { outputs: { out }, data, report: { lines, warnings } };
  },
});
