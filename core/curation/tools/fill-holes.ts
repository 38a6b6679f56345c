import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { voxelVolumeMm3 } from '../../geometry/grid.ts';
import { withHolesFilled } from '../../labels/flooding.ts';
import { mergePatches } from '../../labels/patch.ts';
import { listPieces, offsetsOf } from '../../labels/pieces.ts';
import { idsIn, maskWhere, patchOfMask, windowOn } from '../../labels/window.ts';
import { counted } from '../../wording.ts';
import { areFew, subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

export const fillHoles = labelTool({
  id: 'labels.fill-holes',
  title: 'Fill holes',
  summary: 'Fill what a label encloses on all sides.',
  group: 'Clean up',
  fields: {
    ...SUBJECTS_FIELD,
    upTo: field(z.number().min(0).default(0), {
      label: 'Up to',
      summary: 'Leave larger holes. 0 fills holes of any size.',
      unit: 'mm³',
    }),
    labelled: field(z.boolean().default(false), {
      label: 'Also take enclosed labels',
      summary: 'Also fill the voxels of a hole that have another label.',
    }),
  },
  isQuick: (piece, { labels }) => areFew(piece, labels),
  run(piece, { labels, upTo, labelled }) {
    const { grid, ids } = piece;
    const mostVoxels = upTo > 0 ? (upTo / voxelVolumeMm3(grid)) * (1 + 1e-6) : Infinity;
    let count = 0;
    const patches = subjectsOf(piece, labels).subjects.map(({ id, family, box }) => {
      const window = windowOn(grid, box, 0, 1);
      const before = idsIn(window, ids);
      const inside = maskWhere(before, (each) => family.has(each));
      const holes = withHolesFilled(window, inside);
      for (let at = 0; at < holes.length; at++) holes[at] -= inside[at];
      const taken = new Uint8Array(holes.length);
      for (const hole of listPieces(window, holes, null)) {
        if (hole.voxels > mostVoxels) continue;
        const offsets = offsetsOf(hole).filter((at) => labelled || before[at] === 0);
        for (const at of offsets) taken[at] = 1;
        count += +(offsets.length > 0);
      }
      return patchOfMask(window, ids, taken, id);
    });
    return { patch: mergePatches(...patches), lines: [`Found ${counted(count, 'hole')}.`] };
  },
});
