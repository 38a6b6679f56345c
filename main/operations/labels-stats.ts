import { z } from 'zod';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { counted } from '../../core/wording.ts';
import { operation } from './operation.ts';

export const labelsStats = operation({
  id: 'labels.stats',
  title: 'Statistics',
  summary: 'List each label that is present, with its voxels, volume and centroid.',
  group: 'Measure',
  inputs: { atlas: 'labels' },
  outputs: {},
  parameters: z.object({}),
  run({ atlas: { grid, ids, table } }) {
    const nameOf = labelNamer(table);
    const data = [...censusOf(grid, ids)]
      .sort(([a], [b]) => a - b)
      .map(([id, count]) => ({
        id,
        name: nameOf(id),
        voxels: count.voxels,
        volumeMm3: count.voxels * voxelVolumeMm3(grid),
        centroid: centroidMm(grid, count),
      }));
    const columns = ['Id', 'Name', 'Voxels', 'Volume (mm³)', 'x (mm)', 'y (mm)', 'z (mm)'];
    const rows = data.map(({ id, name, voxels, volumeMm3, centroid }) => {
      const measures = [volumeMm3, ...centroid].map((v) =>
        v.toFixed(2).replace(/^-(0\.00)$/, '$1'),
      );
      return [id, name, voxels, ...measures];
    });
    const lines = [`${counted(data.length, 'label')} present.`];
    return { outputs: {}, data, report: { lines, warnings: [], table: { columns, rows } } };
  },
});
