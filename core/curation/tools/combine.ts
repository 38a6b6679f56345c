import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { transformBox, voxelSizeMm } from '../../geometry/grid.ts';
import { censusOf } from '../../labels/census.ts';
import { idsOn } from '../../labels/sheet.ts';
import { labelIdSchema } from '../../labels/table.ts';
import { maskWhere, patchOfMask, windowOn, windowOnWorld } from '../../labels/window.ts';
import { Problem } from '../../problem.ts';
import { subjectsOf } from '../subjects.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';

export const combine = labelTool({
  id: 'labels.combine',
  title: 'Union, subtract, intersect',
  summary: 'Combine a label with labels of the same volume or of another.',
  group: 'Segment',
  reads: 'other labels',
  fields: {
    ...LABEL_FIELD,
    mode: field(z.enum(['union', 'subtract', 'intersect']).default('union'), {
      label: 'Do',
      summary: 'Add their voxels (the default), give those up, or keep only those.',
    }),
    with: field(z.array(labelIdSchema).default([]), {
      label: 'With',
      whenEmpty: 'All of the other layer',
      summary: 'The other labels and those below them. Without any, all of the other volume.',
      of: 'other',
    }),
  },
  run(piece, { label, mode, with: wanted }) {
    const { grid, ids, other } = piece;
    if (!other && (mode !== 'union' || wanted.length === 0)) {
      const cause =
        mode === 'union' ? 'No labels to add are given.' : 'Labels of one volume never overlap.';
      throw new Problem(cause, 'Choose another layer (--other), or labels to add (--with).');
    }
    const source = other ? { ...other, census: censusOf(other.grid, other.ids) } : piece;
    const theirs = subjectsOf(source, wanted);
    const marginMm = Math.hypot(...voxelSizeMm(source.grid));
    const window =
      mode === 'union'
        ? windowOnWorld(grid, transformBox(source.grid.affine, theirs.box), marginMm)
        : windowOn(grid, subjectsOf(piece, [label]).box);
    const flipped = mode === 'intersect';
    const mask = maskWhere(idsOn(window, source), (id) => theirs.own.has(id) !== flipped);
    return { patch: patchOfMask(window, ids, mask, mode === 'union' ? label : 0) };
  },
});
