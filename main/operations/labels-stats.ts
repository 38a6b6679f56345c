import { z } from 'zod';
import { intensitiesOf } from '../../core/comparing/intensities.ts';
import { RESAMPLE_FIELD } from '../../core/curation/fields.ts';
import { guideOf, readerOn } from '../../core/curation/imaging.ts';
import { AXES } from '../../core/geometry/affine.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { remarksOnGrid } from '../../core/geometry/matching.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { runsOf } from '../../core/labels/runs.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { stemOf } from '../../core/project/naming.ts';
import { frameCount, frameOf } from '../../core/volume.ts';
import { counted, distinct } from '../../core/wording.ts';
import { CSV_EXTRA, csvOf, tableOf, type Column } from './comparing/sheet.ts';
import { operation } from './operation.ts';
import { repeatedFlag } from './ports.ts';

/** Four digits of the largest value, be it a CT number or a diffusivity. */
function decimalsFor(values: readonly (number | null)[]): number {
  const largest = values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  return Math.max(1, Math.min(12, 3 - Math.floor(Math.log10(largest || 1))));
}

export const labelsStats = operation({
  id: 'labels.stats',
  title: 'Statistics',
  summary:
    'List each label that is present, with its voxels, volume, centroid, and the mean and SD of images.',
  group: 'Measure',
  inputs: {
    atlas: 'labels',
    image: repeatedFlag('volume', 'An image to take the mean and SD of. Repeat it for several.'),
  },
  outputs: {},
  extras: CSV_EXTRA,
  parameters: z.object(RESAMPLE_FIELD),
  run({ atlas, image }, { resample }) {
    const { grid, ids, table: names } = atlas;
    const layers = (atlas.overlapping && atlas.storedLevels) || [ids];
    const warnings = image.flatMap(({ path, value }) =>
      remarksOnGrid(path, value.grid, grid, resample),
    );
    const census = layers.flatMap((each) => [...censusOf(grid, each)]);
    const runs = layers.map((each) => runsOf(each, grid.dims[0]));
    const headings = new Set<string>();
    const measured = image.map(({ name, path, value }) => {
      const read = readerOn(grid, guideOf(name, { ...value, data: frameOf(value, 0) }));
      const byId = new Map(runs.flatMap((each) => [...intensitiesOf(grid, each, read)]));
      const missing = census.reduce(
        (sum, [id, { voxels }]) => sum + voxels - (byId.get(id)?.voxels ?? 0),
        0,
      );
      if (missing > 0) {
        warnings.push(
          `${path} has no value at ${counted(missing, 'labelled voxel')}, which its figures leave out.`,
        );
      }
      if (frameCount(value.header) > 1) {
        warnings.push(
          `${path} has ${frameCount(value.header)} volumes, and only the first is measured.`,
        );
      }
      const heading = distinct(stemOf(name), headings);
      headings.add(heading);
      return { path, heading, byId };
    });

    const nameOf = labelNamer(names);
    const data = census
      .sort(([a], [b]) => a - b)
      .map(([id, count]) => ({
        id,
        name: nameOf(id),
        voxels: count.voxels,
        volumeMm3: count.voxels * voxelVolumeMm3(grid),
        centroid: centroidMm(grid, count),
        ...(image.length > 0 && {
          images: measured.map(({ path, byId }) => ({ name: path, ...byId.get(id) })),
        }),
      }));
    type Own = Column<(typeof data)[0]>;
    const ofImages = measured.flatMap(({ heading, byId }): Own[] => {
      const decimals = decimalsFor([...byId.values()].flatMap(({ mean, sd }) => [mean, sd]));
      return [
        [`Mean ${heading}`, ({ id }) => byId.get(id)?.mean ?? null, decimals],
        [`SD ${heading}`, ({ id }) => byId.get(id)?.sd ?? null, decimals],
      ];
    });
    const table = tableOf(
      data,
      [
        ['Id', (row) => row.id],
        ['Name', (row) => row.name],
        ['Voxels', (row) => row.voxels],
        ['Volume (mm³)', (row) => row.volumeMm3, 2],
        ...AXES.map((axis): Own => [`${'xyz'[axis]} (mm)`, (row) => row.centroid[axis], 2]),
        ...ofImages,
      ],
      ({ id }) => ({ ids: [id] }),
    );
    const lines = [`${counted(data.length, 'label')} present.`];
    return {
      outputs: {},
      extras: { csv: () => csvOf(table) },
      data,
      report: { lines, warnings, table },
    };
  },
});
