import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { compose, invert, perAxis, scaleAndShift } from '../../geometry/affine.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { repair, requireOne } from '../repair.ts';
import { moved } from '../spaces.ts';
import { sizesIn, voxelSizeField } from '../voxel-size.ts';

const MM_IN = { microns: 0.001, centimetres: 10, metres: 1000 };

export const scale = repair({
  id: 'header.scale',
  title: 'Rescale',
  summary:
    'Correct a wrong voxel size or wrong units. No voxel changes, and the origin stays where it is in the head.',
  effect: 'moves',
  parameters: z.object({
    voxelSize: voxelSizeField('The true size'),
    factor: field(z.number().min(1e-6).max(1e6).optional(), {
      label: 'Factor',
      summary: 'Multiply every distance by this.',
    }),
    units: field(z.enum(['microns', 'centimetres', 'metres']).optional(), {
      label: 'Units',
      summary: 'What the numbers that now pass for millimetres really are.',
    }),
  }),
  space(subject, { voxelSize, factor, units }) {
    requireOne({ '--voxel-size': voxelSize, '--factor': factor, '--units': units });
    const [{ affine }, now] = [subject.grid, voxelSizeMm(subject.grid)];
    const wanted = voxelSize === undefined ? null : sizesIn(voxelSize);
    const each = units ? MM_IN[units] : (factor ?? 1);
    const stretch = perAxis((axis) => (wanted ? wanted[axis] / now[axis] : each));
    const axes = [...affine.slice(0, 12), 0, 0, 0, 1];
    return moved(subject, compose(compose(axes, scaleAndShift(stretch, [0, 0, 0])), invert(axes)));
  },
});
