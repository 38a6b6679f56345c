import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { AXES, compose, invert, perAxis } from '../../geometry/affine.ts';
import { boxAround, transformBox, voxelSizeMm, type Box } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import { filledBox, headBox } from '../boxes.ts';
import type { Voxels } from '../content.ts';
import { repair, requireOne, type Subject } from '../repair.ts';
import { regridded } from '../spaces.ts';
import { shiftBy } from '../../transform/rigid.ts';

/** A centre that lies on the box's face is inside, whatever rounding the header did. */
const SLACK_VOXELS = 1e-3;

const point = z.tuple([z.number(), z.number(), z.number()]).optional();
const index = z.tuple([z.int(), z.int(), z.int()]).optional();

const SETTINGS = z.object({
  from: field(point, { label: 'From', summary: 'A corner of a box, in RAS.', unit: 'mm' }),
  to: field(point, { label: 'To', summary: 'The opposite corner.', unit: 'mm' }),
  first: field(index, { label: 'First voxel', summary: 'The first voxel to keep, from 0.' }),
  last: field(index, { label: 'Last voxel', summary: 'The last voxel to keep.' }),
  margin: field(z.number().min(0).max(1000).default(0), {
    label: 'Margin',
    summary: 'Keep this much more on every side, as far as the volume reaches.',
    unit: 'mm',
  }),
});

/** In voxel indices, which need not be whole. */
function wantedBox(subject: Subject, given: z.output<typeof SETTINGS>, mask?: Voxels): Box | null {
  const { from, to, first, last } = given;
  requireOne({ '--from': from ?? to, '--first': first ?? last, '--mask': mask }, false);
  const toVoxel = invert(subject.grid.affine);
  if (from && to) return transformBox(toVoxel, boxAround([from, to]));
  if (first && last) return boxAround([first, last]);
  if (from ?? to ?? first ?? last)
    throw new Problem('A box needs two corners.', 'Give --from with --to, or --first with --last.');
  if (!mask) return headBox(subject);
  const box = filledBox(mask);
  if (!box) return null;
  const whole = { min: perAxis((a) => box.min[a] - 0.5), max: perAxis((a) => box.max[a] + 0.5) };
  // Every voxel that the mask's voxels reach into is kept.
  const { min, max } = transformBox(compose(toVoxel, mask.grid.affine), whole);
  return boxAround([min, max], 0.49);
}

export const crop = repair({
  id: 'crop',
  title: 'Crop',
  summary:
    'Keep a box, the box around a mask, or else the box around the content. Every voxel that is kept has its value and its place in the world.',
  effect: 'copies',
  other: { name: 'mask', summary: 'Keep the box around its non-zero voxels. Any grid will do.' },
  parameters: SETTINGS,
  space(subject, given, mask) {
    const box = wantedBox(subject, given, mask as Subject | undefined);
    if (!box)
      throw new Problem(`${mask ? 'The mask' : 'It'} is empty.`, 'Crop to a box or another mask.');
    const { dims } = subject.grid;
    const more = voxelSizeMm(subject.grid).map((mm) => Math.ceil(given.margin / mm - SLACK_VOXELS));
    const first = perAxis((a) => Math.max(0, Math.ceil(box.min[a] - SLACK_VOXELS) - more[a]));
    const ends = perAxis((a) =>
      Math.min(dims[a], Math.floor(box.max[a] + SLACK_VOXELS) + more[a] + 1),
    );
    if (AXES.some((a) => ends[a] <= first[a]))
      throw new Problem('None of its voxels lies in that box.', 'Check the corners or the mask.');
    return regridded(
      subject,
      perAxis((a) => ends[a] - first[a]),
      shiftBy(first),
    );
  },
});
