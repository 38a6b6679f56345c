import { z } from 'zod';
import type { Difference } from '../../../core/api/operation.ts';
import { measureAgreement } from '../../../core/comparing/agreement.ts';
import { countHalves } from '../../../core/comparing/halves.ts';
import { bilateralName } from '../../../core/comparing/sided-tables.ts';
import { pairSides, SIDE_FIELDS } from '../../../core/curation/sides.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { mirrorLabels, mirrorsExactly } from '../../../core/labels/mirror.ts';
import type { Pair } from '../../../core/labels/pairs.ts';
import { applyPatch, changedVoxels, diffLabels } from '../../../core/labels/patch.ts';
import { runsOf } from '../../../core/labels/runs.ts';
import { labelNamer } from '../../../core/labels/table.ts';
import { counted } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import { operation } from '../operation.ts';
import { differenceFile } from './maps.ts';
import { suggestionOf } from '../pair-reports.ts';
import { CSV_EXTRA, csvOf, tableOf, type Column } from './sheet.ts';

const NONE = { left: 0, midline: 0, right: 0 };

export const labelsAsymmetry = operation({
  id: 'labels.asymmetry',
  title: 'Asymmetry',
  summary: "List each structure's left and right volume, and map where the two sides differ.",
  group: 'Measure',
  inputs: { atlas: 'labels' },
  outputs: {},
  extras: {
    map: {
      label: 'Asymmetry map',
      summary:
        'Write a map: 1 where only this side has a label, 2 where only the other has, 3 where they differ.',
    },
    ...CSV_EXTRA,
  },
  parameters: z.object(SIDE_FIELDS),
  run({ atlas }, rules, context) {
    const { grid, ids } = atlas;
    const runs = runsOf(ids, grid.dims[0]);
    const { pairs, partners, table: names, warnings, likely } = pairSides(atlas, rules, runs);
    const plan = {
      midlineMm: rules.midline,
      partners,
      chosen: null,
      protectedIds: new Set<number>(),
    };
    const ofLeft = mirrorLabels(grid, ids, { ...plan, from: 'left' }, runs);
    const ofRight = mirrorLabels(grid, ids, { ...plan, from: 'right' }, runs);
    const reflected = applyPatch(ofLeft.ids, diffLabels(ids, ofRight.ids));
    const { labels, patch } = measureAgreement(grid, ids, reflected, (fraction) =>
      reportProgress(context.control, fraction),
    );
    if (!mirrorsExactly(grid, rules.midline)) {
      warnings.push(
        'The grid is not symmetric about the midline, so borders may differ by a voxel for that reason alone.',
      );
    }
    const outside = ofLeft.outside + ofRight.outside;
    if (outside > 0) {
      warnings.push(
        `The mirror image of ${counted(outside, 'voxel')} lies outside the grid. Check the midline.`,
      );
    }

    const halves = countHalves(grid, runs, rules.midline);
    const agreements = new Map(labels.map((label) => [label.id, label]));
    const [nameOf, voxelMm3] = [labelNamer(names), voxelVolumeMm3(grid)];
    const bilateral = [...halves.keys()]
      .filter((id) => !partners.has(id))
      .map((id): Pair => [id, id]);
    const data = [...pairs.filter((pair) => pair.some((id) => halves.has(id))), ...bilateral]
      .sort((a, b) => a[0] - b[0])
      .map(([leftId, rightId]) => {
        const { left, midline, right } = halves.get(leftId) ?? NONE;
        const [own, other] = [leftId, rightId].map((id) => agreements.get(id));
        const [leftMm3, rightMm3] = (
          leftId === rightId
            ? [left + midline / 2, right + midline / 2]
            : [own?.voxelsA ?? 0, other?.voxelsA ?? 0]
        ).map((voxels) => voxels * voxelMm3);
        return {
          leftId,
          rightId,
          name:
            leftId === rightId ? nameOf(leftId) : bilateralName(nameOf(leftId), nameOf(rightId)),
          leftMm3,
          rightMm3,
          asymmetryPercent: (200 * (leftMm3 - rightMm3)) / (leftMm3 + rightMm3),
          dice: own?.dice ?? 0,
          hausdorffMm: own?.hausdorffMm ?? null,
          farthestAt: own?.farthestAt ?? null,
        };
      });
    const idColumns: Column<(typeof data)[0]>[] = [
      [pairs.length > 0 ? 'Left id' : 'Id', (row) => row.leftId],
      ['Right id', (row) => row.rightId],
    ];
    const table = tableOf(
      data,
      [
        ...idColumns.slice(0, pairs.length > 0 ? 2 : 1),
        ['Name', (row) => row.name],
        ['Left (mm³)', (row) => row.leftMm3, 2],
        ['Right (mm³)', (row) => row.rightMm3, 2],
        ['Asymmetry (%)', (row) => row.asymmetryPercent, 1],
        ['Mirror Dice', (row) => row.dice, 3],
        ['Hausdorff (mm)', (row) => row.hausdorffMm, 2],
      ],
      (row) => ({
        ids: [...new Set([row.leftId, row.rightId])],
        atMm: row.farthestAt ?? undefined,
      }),
    );
    const lines = [
      `The mirror image differs in ${counted(changedVoxels(patch), 'voxel')}.`,
      'Asymmetry is left less right, as a share of their mean.',
    ];
    const difference: Difference = {
      patch,
      names: ['Only this side', 'Only the other', 'Another label'],
    };
    return {
      outputs: {},
      extras: { map: () => differenceFile(atlas, difference), csv: () => csvOf(table) },
      data,
      report: { lines, warnings, table, difference, suggestion: suggestionOf(likely) },
    };
  },
});
