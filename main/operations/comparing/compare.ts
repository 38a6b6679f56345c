import { z } from 'zod';
import type { Difference } from '../../../core/api/operation.ts';
import { measureAgreement } from '../../../core/comparing/agreement.ts';
import { RESAMPLE_FIELD } from '../../../core/curation/fields.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { changedVoxels } from '../../../core/labels/patch.ts';
import { labelNamer } from '../../../core/labels/table.ts';
import { counted, listed } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';
import { gather } from './gathering.ts';
import { differenceFile } from './maps.ts';
import { CSV_EXTRA, csvOf, tableOf } from './sheet.ts';

export const labelsCompare = operation({
  id: 'labels.compare',
  title: 'Comparison',
  summary:
    'Measure Dice, Jaccard, Hausdorff and mean surface distance for each label of two volumes.',
  group: 'Measure',
  inputs: {
    atlas: argument('labels', 'The label volume A, on whose grid the two are compared.'),
    reference: argument('labels', 'The label volume B.'),
  },
  outputs: {},
  extras: {
    difference: {
      label: 'Difference',
      summary: 'Write a map: 1 where only A has a label, 2 where only B has, 3 where they differ.',
    },
    ...CSV_EXTRA,
  },
  parameters: z.object(RESAMPLE_FIELD),
  run({ atlas: a, reference: b }, { resample }, context) {
    const { grid } = a.value;
    const { volumes, table: names, warnings } = gather([a, b], resample, context);
    const { labels, patch } = measureAgreement(grid, volumes[0], volumes[1], (fraction) =>
      reportProgress(context.control, fraction),
    );
    const [nameOf, voxelMm3] = [labelNamer(names), voxelVolumeMm3(grid)];
    const data = labels.map(({ id, voxelsA, voxelsB, ...measures }) => ({
      id,
      name: nameOf(id),
      ...measures,
      volumeAMm3: voxelsA * voxelMm3,
      volumeBMm3: voxelsB * voxelMm3,
    }));
    for (const [lacking, key] of [
      [a, 'volumeAMm3'],
      [b, 'volumeBMm3'],
    ] as const) {
      const absent = data.filter((row) => row[key] === 0).map(({ name }) => name);
      if (absent.length === 0) continue;
      warnings.push(
        `${lacking.path} lacks ${counted(absent.length, 'label')}: ${listed(absent, 3)}.`,
      );
    }
    const table = tableOf(
      data,
      [
        ['Id', (row) => row.id],
        ['Name', (row) => row.name],
        ['Dice', (row) => row.dice, 3],
        ['Jaccard', (row) => row.jaccard, 3],
        ['Hausdorff (mm)', (row) => row.hausdorffMm, 2],
        ['HD95 (mm)', (row) => row.hausdorff95Mm, 2],
        ['Mean surface (mm)', (row) => row.meanSurfaceMm, 3],
        ['A (mm³)', (row) => row.volumeAMm3, 2],
        ['B (mm³)', (row) => row.volumeBMm3, 2],
      ],
      ({ id, farthestAt }) => ({ ids: [id], atMm: farthestAt ?? undefined }),
    );
    const meanDice = data.reduce((sum, { dice }) => sum + dice, 0) / data.length;
    const lines = [
      `A is ${a.path}, and B is ${b.path}.`,
      data.length === 0
        ? 'Neither has a label.'
        : `They differ in ${counted(changedVoxels(patch), 'voxel')}. The mean Dice of ${counted(data.length, 'label')} is ${meanDice.toFixed(3)}.`,
    ];
    const difference: Difference = { patch, names: ['Only in A', 'Only in B', 'Another label'] };
    return {
      outputs: {},
      extras: { difference: () => differenceFile(a.value, difference), csv: () => csvOf(table) },
      data,
      report: { lines, warnings, table, difference },
    };
  },
});
