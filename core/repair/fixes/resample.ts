import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { perAxis, scaleAndShift } from '../../geometry/affine.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { sidesAreKnown } from '../../volume.ts';
import { repair, requireOne, requireSides } from '../repair.ts';
import { regridded, withinLimit } from '../spaces.ts';
import { sizesIn, voxelSizeField } from '../voxel-size.ts';

export const resample = repair({
  id: 'resample',
  title: 'Resample',
  summary:
    "Put a volume on another volume's grid, or give it another voxel size over the same field of view. Where voxels grow, an image is smoothed first, and labels are put to the vote.",
  effect: 'resamples',
  other: { name: 'like', summary: 'The volume whose grid it is to have.' },
  parameters: z.object({
    voxelSize: voxelSizeField('The new size'),
    interpolation: field(z.enum(['linear', 'cubic', 'nearest']).optional(), {
      label: 'Interpolation',
      summary:
        'Default: linear for an image, and the vote for labels. Nearest neither smooths nor votes. Linear and cubic take any file for an image.',
    }),
    labels: field(z.boolean().default(false), {
      label: 'Labels',
      summary: 'Take the file for labels, even if it looks like an image.',
    }),
  }),
  space(subject, { voxelSize }, like) {
    requireOne({ '--voxel-size': voxelSize, '--like': like });
    if (like) {
      if (sidesAreKnown(like.header) !== sidesAreKnown(subject.header))
        [subject, like].forEach(requireSides);
      const { sformCode, qformCode, qform } = like.header;
      const header = { ...subject.header, sformCode, qformCode, qform };
      return withinLimit({ grid: like.grid, header });
    }
    const [{ dims }, now] = [subject.grid, voxelSizeMm(subject.grid)];
    const wanted = sizesIn(voxelSize ?? '');
    const steps = perAxis((a) => wanted[a] / now[a]);
    const counts = perAxis((a) => Math.max(1, Math.ceil(dims[a] / steps[a] - 1e-3)));
    // The middles of the two grids meet, so neither the storage order nor a side is favoured.
    const first = perAxis((a) => (dims[a] - 1 - (counts[a] - 1) * steps[a]) / 2);
    return regridded(subject, counts, scaleAndShift(steps, first));
  },
});
