import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { subjectsOf } from '../../../core/curation/subjects.ts';
import { censusOf } from '../../../core/labels/census.ts';
import { labelIdSchema, labelNamer } from '../../../core/labels/table.ts';
import { maskOfLabels } from '../../../core/mesh/mask.ts';
import { solidOf } from '../../../core/mesh/solid.ts';
import { surfaceOf } from '../../../core/mesh/surface.ts';
import { listed } from '../../../core/wording.ts';
import { operation } from '../operation.ts';
import { SCALE_FIELD, scaledResult } from './scaling.ts';

export const labelsMesh = operation({
  id: 'labels.mesh',
  title: 'Mesh a structure',
  summary:
    "Write a structure's smooth, closed surface, with the volume and the centre of its voxels.",
  paper: 'Reveley et al. (2017), Cerebral Cortex 27:4463, Implementation and Distribution',
  inputs: { atlas: 'labels' },
  outputs: { out: 'mesh' },
  parameters: z.object({
    id: field(z.array(labelIdSchema).default([]), {
      label: 'Id',
      summary: 'The label or group. Several make one shape; without any, all labelled voxels do.',
    }),
    solid: field(z.boolean().default(false), {
      label: 'Solid',
      summary: 'For printing: fill cavities, and drop the pieces below a quarter of the largest.',
    }),
    ...SCALE_FIELD,
  }),
  run({ atlas: { grid, ids, table } }, { id, solid, scale }) {
    const { own, box } = subjectsOf({ table, census: censusOf(grid, ids) }, id);
    const mask = maskOfLabels(grid, ids, own, box);
    const name = listed(id.map(labelNamer(table))) || 'All labels';
    return scaledResult(surfaceOf(solid ? solidOf(mask) : mask), scale, name);
  },
});
