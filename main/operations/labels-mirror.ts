import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { rulesOf } from '../../core/curation/rules.ts';
import { pairSides, SIDE_FIELDS } from '../../core/curation/sides.ts';
import { mirrorLabels, mirrorsExactly } from '../../core/labels/mirror.ts';
import { runsOf } from '../../core/labels/runs.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { counted } from '../../core/wording.ts';
import { expandIds, LABEL_FIELDS } from '../../core/curation/fields.ts';
import { operation } from './operation.ts';
import { pairsTable, suggestionOf } from './pair-reports.ts';

export const labelsMirror = operation({
  id: 'labels.mirror',
  title: 'Mirror',
  summary: 'Replace one side by the reflection of the other. Ids that differ by side are paired.',
  paper: 'Reveley et al. (2017), Cerebral Cortex 27:4463, step 6',
  group: 'Sides',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({
    from: field(z.enum(['left', 'right']), {
      label: 'Copy from',
      summary: "The animal's side that is kept, and copied onto the other.",
      initial: 'left',
    }),
    ...LABEL_FIELDS,
    ...SIDE_FIELDS,
  }),
  run({ in: atlas }, { from, labels, protect, over, ...sideRules }) {
    const { midline } = sideRules;
    const { grid, header } = atlas;
    const runs = runsOf(atlas.ids, grid.dims[0]);
    const { pairs, partners, table, warnings, likely } = pairSides(atlas, sideRules, runs);
    const below = [...expandIds(table, labels)];
    const chosen = labels.length
      ? new Set(below.flatMap((id) => [id, partners.get(id) ?? id]))
      : null;
    const plan = {
      from,
      midlineMm: midline,
      partners,
      chosen,
      ...rulesOf(table, { protect, over }),
    };
    const { ids, changed, vanished, outside, erased } = mirrorLabels(grid, atlas.ids, plan, runs);
    if (!mirrorsExactly(grid, midline)) {
      warnings.push(
        'The grid is not symmetric about the midline, so each voxel takes the label nearest to its mirror image.',
      );
    }
    if (outside > 0) {
      warnings.push(
        `The mirror image of ${counted(outside, 'voxel')} lies outside the grid, and is left out. Check the midline.`,
      );
    }
    const target = from === 'left' ? 'right' : 'left';
    if (erased > 0) {
      warnings.push(
        `Mirroring erases ${counted(erased, 'voxel')} on the ${target}, where the grid has no ${from} side to copy. Check the midline.`,
      );
    }

    const used = pairs.filter(([left]) => chosen?.has(left) ?? true);
    const nameOf = labelNamer(table);
    const lines = [
      `Changes ${counted(changed, 'voxel')} on the ${target}.`,
      used.length ? `${counted(used.length, 'pair')} of ids.` : 'No ids are paired.',
    ];
    return {
      outputs: { in: { grid, header, ids, table } },
      data: { changedVoxels: changed, pairs: used, vanished },
      report: {
        lines,
        warnings,
        harmed: vanished.map((id) => ({ id, text: `${nameOf(id)} (${id}) vanishes` })),
        suggestion: suggestionOf(likely),
        table: pairsTable(table, used),
      },
    };
  },
});
