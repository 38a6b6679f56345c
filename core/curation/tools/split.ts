import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { transformPoint, type Vec3 } from '../../geometry/affine.ts';
import { TIE_NUDGE_MM, voxelOfOffset, voxelVolumeMm3 } from '../../geometry/grid.ts';
import { consequences, outermost } from '../../hierarchy/arranging.ts';
import { childrenById } from '../../labels/hierarchy.ts';
import { depthLast, halfThickness } from '../../labels/slab.ts';
import { freeId, MAX_LABEL_ID, mergeLabels } from '../../labels/table.ts';
import { idsIn, patchOfWindow, windowOn } from '../../labels/window.ts';
import { Problem } from '../../problem.ts';
import { rounded } from '../../wording.ts';
import { MIDLINE_FIELD } from '../fields.ts';
import { normalOf } from '../places.ts';
import { subjectsOf } from '../subjects.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';

/** The words for the two sides of each plane, the one that holds the slice first. */
const SIDES = {
  coronal: ['anterior', 'posterior'],
  axial: ['dorsal', 'ventral'],
  sagittal: ['lateral', 'medial'],
};

export const split = labelTool({
  id: 'labels.split',
  title: 'Split by a plane',
  summary: 'Cut a region in two at a slice, in both hemispheres alike.',
  group: 'Hierarchy',
  fields: {
    ...LABEL_FIELD,
    at: field(z.tuple([z.number(), z.number(), z.number()]), {
      label: 'At',
      summary: 'A point in the slice, in RAS millimetres.',
    }),
    plane: field(z.enum(['coronal', 'axial', 'sagittal']).default('coronal'), {
      label: 'Plane',
      summary: 'Its slice goes to the anterior, dorsal or lateral half. Default: coronal.',
    }),
    into: field(z.enum(['parts', 'siblings']).default('parts'), {
      label: 'Into',
      summary: 'Two parts of the region (the default), or two regions in its place.',
    }),
    ...MIDLINE_FIELD,
  },
  run(piece, { label, at, plane, into, midline }) {
    const [whole] = outermost(piece.table, [label]);
    if (childrenById(piece.table).has(label)) {
      throw new Problem(`${whole.name} is a group.`, 'Split one of its parts, or ungroup it.');
    }
    const window = windowOn(piece.grid, subjectsOf(piece, [label]).box);
    let { table } = piece;
    const halves = SIDES[plane].map((side, n) => {
      const id = into === 'siblings' && n === 0 ? label : freeId(table);
      const { parent, level } =
        into === 'parts' ? { parent: label, level: whole.level + 1 } : whole;
      const name = `${side}${whole.name.includes('_') ? '_' : ' '}${whole.name}`;
      const abbreviation = whole.abbreviation && `${whole.abbreviation}_${side[0]}`;
      // Parts start at the finest level, so that no coarser one changes.
      const start = into === 'parts' ? Math.max(level, piece.table.levels) : level;
      table = mergeLabels(table, [{ id, name, abbreviation, parent, level: start }]);
      return { id, name, voxels: 0 };
    });
    const heightOf = ([x, y, z]: Vec3): number =>
      plane === 'coronal' ? y : plane === 'axial' ? z : Math.abs(x - midline);
    const halfMm = halfThickness(window, depthLast(normalOf(plane)));
    const [before, after] = [idsIn(window, piece.ids), idsIn(window, piece.ids, MAX_LABEL_ID)];
    for (let n = 0; n < before.length; n++) {
      if (before[n] !== label) continue;
      const heightMm = heightOf(transformPoint(window.affine, voxelOfOffset(window, n)));
      const half = halves[+(heightMm < heightOf(at) - halfMm + TIE_NUDGE_MM)];
      after[n] = half.id;
      half.voxels++;
    }
    if (halves.some(({ voxels }) => voxels === 0)) {
      const warnings = [`The ${plane} slice does not cut ${whole.name}. Choose one that does.`];
      return { patch: new Uint32Array(), warnings };
    }
    const sizes = halves.map(
      ({ name, voxels }) => `${name} (${rounded(voxels * voxelVolumeMm3(window), 2)} mm³)`,
    );
    const lines = [`Makes ${sizes.join(' and ')}.`, ...consequences(piece, table)];
    return { patch: patchOfWindow(window, before, after), table, lines };
  },
});
