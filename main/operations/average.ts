import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { toRows } from '../../core/geometry/affine.ts';
import { averageScans } from '../registration/averaging.ts';
import { tableOf } from './comparing/sheet.ts';
import { operation } from './operation.ts';
import { argumentList } from './ports.ts';

export const average = operation({
  id: 'average',
  title: 'Average',
  summary:
    'Align repeated scans of one animal rigidly, and average them. A scan that cannot be aligned, or has another contrast, is left out with a warning.',
  inputs: { scans: argumentList('volume', 'The repeats. The first gives the grid.') },
  outputs: { out: 'volume' },
  parameters: z.object({
    interpolation: field(z.enum(['linear', 'cubic']).default('cubic'), {
      label: 'Interpolation',
      summary: 'How each scan but the first is resampled. Default: cubic, which blurs less.',
    }),
  }),
  run({ scans }, { interpolation }, context) {
    const named = scans.map(({ path, value }) => ({ name: path, value }));
    const { volume, repeats, warnings } = averageScans(named, interpolation, context);
    const used = repeats.filter(({ problem }) => !problem).length;
    const table = tableOf(repeats, [
      ['Scan', (row) => row.name],
      ['Turn (°)', (row) => row.turnDegrees, 2],
      ['Shift (mm)', (row) => row.shiftMm, 2],
      ['Match', (row) => row.match, 2],
      ['Averaged', (row) => (row.problem ? 'no' : 'yes')],
    ]);
    return {
      outputs: { out: volume },
      data: {
        averaged: used,
        scans: repeats.map((each) => ({ ...each, affine: each.affine && toRows(each.affine) })),
      },
      report: { lines: [`${used} of ${repeats.length} scans are averaged.`], warnings, table },
    };
  },
});
