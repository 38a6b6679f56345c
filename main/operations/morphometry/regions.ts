import { z } from 'zod';
import { RESAMPLE_FIELD } from '../../../core/curation/fields.ts';
import { remarksOnGrid } from '../../../core/geometry/matching.ts';
import { stemOf } from '../../../core/project/naming.ts';
import { newVolume } from '../../../core/volume.ts';
import { resampleVolume } from '../../registration/resample.ts';
import { measuresAsTsv, regionalMeasures } from '../../segmentation/morphometry/measures.ts';
import { CSV_EXTRA, csvOf, tableOf } from '../comparing/sheet.ts';
import { operation } from '../operation.ts';
import { argument, optionalFlag } from '../ports.ts';
import { ALIGNMENT_PORTS, doubtsOfDirection, MIDLINE_FIELD, sidesFor } from './alignment.ts';

export const regions = operation({
  id: 'regions',
  title: 'Regional measures',
  summary: "List the volume, thickness and area of an animal's regions, by level and side.",
  paper: 'Seidlitz et al. (2018), NeuroImage 170:121, section 3.10',
  onScan: true,
  inputs: {
    atlas: argument('labels', "An atlas on the scan's grid."),
    thickness: optionalFlag('volume', 'Cortical thickness in mm, and 0 outside the cortex.'),
    ...ALIGNMENT_PORTS,
  },
  outputs: {},
  extras: {
    ...CSV_EXTRA,
    tsv: {
      label: 'Table with tabs',
      summary: 'Write the table as TSV, with the field names of --json.',
      isTable: true,
    },
  },
  parameters: z.object({ ...MIDLINE_FIELD, ...RESAMPLE_FIELD }),
  run({ atlas, thickness, ...alignment }, { midline, resample }, context) {
    const { grid, ids } = atlas.value;
    const doubts = doubtsOfDirection(alignment, atlas);
    const { sides, line, warnings } = sidesFor(alignment, midline, atlas, context);
    if (thickness)
      warnings.push(...remarksOnGrid(thickness.path, thickness.value.grid, grid, resample));
    // Interpolation would mix the zeros around the cortex into it.
    const mm = thickness
      ? resampleVolume(thickness.value, [], atlas.value, 'nearest', context)
      : newVolume(grid, new Float32Array(ids.length));
    const data = regionalMeasures({ name: stemOf(atlas.name), atlas: atlas.value }, mm, sides);
    const table = tableOf(data, [
      ['Level', (row) => row.level],
      ['Id', (row) => row.id],
      ['Name', (row) => row.name],
      ['Side', (row) => row.side],
      ['Volume (mm³)', (row) => row.volumeMm3, 1],
      ['Thickness (mm)', (row) => row.thicknessMm, 2],
      ['SD (mm)', (row) => row.thicknessSdMm, 2],
      ['Area (mm²)', (row) => row.areaMm2, 1],
    ]);
    return {
      outputs: {},
      extras: {
        csv: () => csvOf(table),
        tsv: () => ({ kind: 'text', value: measuresAsTsv(data) }),
      },
      data,
      report: { lines: [line], warnings: [...doubts, ...warnings], table },
    };
  },
});
