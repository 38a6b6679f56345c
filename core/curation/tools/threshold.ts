import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { voxelCount } from '../../geometry/grid.ts';
import { floodFrom, type Acceptor } from '../../labels/flooding.ts';
import { offsetInWindow, patchOfMask } from '../../labels/window.ts';
import { Problem } from '../../problem.ts';
import { readerOn } from '../imaging.ts';
import { offsetWithin, pointSchema, squaresFrom, windowAround } from '../places.ts';
import { QUICK_VOXELS } from '../subjects.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';

export const threshold = labelTool({
  id: 'labels.threshold',
  title: 'Threshold',
  summary: 'Paint the voxels whose value in an image lies between two limits.',
  group: 'Segment',
  reads: 'image',
  draws: true,
  fields: {
    ...LABEL_FIELD,
    low: field(z.number().optional(), { label: 'From', summary: 'The least value.', of: 'image' }),
    high: field(z.number().optional(), { label: 'To', summary: 'The most.', of: 'image' }),
    at: field(pointSchema().optional(), {
      label: 'At',
      summary: 'The place, in RAS millimetres, that a reach and a connection start from.',
    }),
    reach: field(z.number().min(0).default(0), {
      label: 'Reach',
      summary: 'Only this far from the cursor or the place given. 0 takes the whole volume.',
      unit: 'mm',
      initial: 8,
    }),
    connected: field(z.boolean().default(false), {
      label: 'Only the piece at the cursor',
      summary: 'Only the voxels that hang together with that place.',
    }),
  },
  isQuick: ({ grid }, { at, reach }) =>
    voxelCount(windowAround(grid, at ?? [0, 0, 0], reach)) <= QUICK_VOXELS,
  run({ grid, ids, images: [image] }, { label, at, reach, connected, ...limits }) {
    const { low = -Infinity, high = Infinity } = limits;
    if (limits.low === undefined && limits.high === undefined) {
      throw new Problem('No limit is given.', 'Give --low, --high or both.');
    }
    if (!at && (reach > 0 || connected)) {
      throw new Problem('A reach or a connection needs a place to start from.', 'Give --at.');
    }
    const window = windowAround(grid, at ?? [0, 0, 0], reach);
    const [read, squareTo] = [readerOn(window, image), squaresFrom(window, at ?? [0, 0, 0])];
    const passes: Acceptor = (_, i, j, k) => {
      if (reach > 0 && squareTo(i, j, k) > reach * reach) return false;
      const value = read(i, j, k);
      return value >= low && value <= high;
    };
    const [[nx, ny, nz], mask] = [window.dims, new Uint8Array(voxelCount(window))];
    if (at && connected) {
      const seed = offsetInWindow(window, offsetWithin(grid, at));
      for (const [start, n] of floodFrom(window, [seed], passes)) mask.fill(1, start, start + n);
    } else {
      for (let k = 0, n = 0; k < nz; k++) {
        for (let j = 0; j < ny; j++)
          for (let i = 0; i < nx; i++, n++) mask[n] = +passes(n, i, j, k);
      }
    }
    return {
      patch: patchOfMask(window, ids, mask, label),
      warnings: low > high ? ['The lower limit lies above the upper one.'] : [],
    };
  },
});
