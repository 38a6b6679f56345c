import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { perAxis } from '../../geometry/affine.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { repair, requireOne } from '../repair.ts';
import { regridded } from '../spaces.ts';
import { shiftBy } from '../../transform/rigid.ts';

const count = z.int().min(0);
const counts = z.tuple([count, count, count]).optional();

export const pad = repair({
  id: 'pad',
  title: 'Pad',
  summary:
    'Add empty voxels around a volume: 0, or air around a CT. Every other voxel keeps its value and its place in the world.',
  effect: 'copies',
  parameters: z.object({
    margin: field(z.number().min(0).max(1000).optional(), {
      label: 'Margin',
      summary: 'Add at least this much on every side.',
      unit: 'mm',
    }),
    before: field(counts, { label: 'Before', summary: 'Voxels to add before each array axis.' }),
    after: field(counts, { label: 'After', summary: 'Voxels to add after each array axis.' }),
  }),
  space(subject, { margin, before, after }) {
    requireOne({ '--margin': margin, '--before and --after': before ?? after });
    const sizes = voxelSizeMm(subject.grid);
    const around = perAxis((a) => Math.max(0, Math.ceil((margin ?? 0) / sizes[a] - 1e-3)));
    const [low, high] = [before ?? around, after ?? around];
    const dims = perAxis((a) => low[a] + subject.grid.dims[a] + high[a]);
    return regridded(subject, dims, shiftBy(perAxis((a) => -low[a])));
  },
});
