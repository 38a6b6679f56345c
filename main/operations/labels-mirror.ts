import { z } from 'zod';
import { mirrorLabels, mirrorsExactly } from '../../core/labels/mirror.ts';
import { pairLabels } from '../../core/labels/pairing.ts';
import { runsOf } from '../../core/labels/runs.ts';
import { sidesOfLabels } from '../../core/labels/sides.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import { counted } from '../../core/wording.ts';
import { expandIds, LABEL_FIELDS } from './label-fields.ts';
import { field, operation } from './operation.ts';

export const labelsMirror = operation({
  id: 'labels.mirror',
  title: 'Mirror',
  summary: 'Replace one side by the reflection of the other. Ids that differ by side are paired.',
  paper: 'Reveley et al. (2017), Cerebral Cortex 27:4463, step 6',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({
    from: field(z.enum(['left', 'right']), {
      label: 'Copy from',
      summary: "The animal's side that is kept, and copied onto the other.",
      initial: 'left',
    }),
    ...LABEL_FIELDS,
    midline: field(z.number().default(0), {
      label: 'Midline',
      summary: 'The x of the mirror plane.',
      unit: 'mm',
      advanced: true,
    }),
    offset: field(z.number().int().default(0), {
      label: 'Id offset',
      summary: 'Pair each left id with that id plus this number on the right.',
      advanced: true,
    }),
    pairs: field(z.string().default(''), {
      label: 'Id pairs',
      whenEmpty: 'left:right, left:right',
      summary: 'Pairs of left and right ids, such as 12:51,11:50.',
      advanced: true,
    }),
    ignoreNames: field(z.boolean().default(false), {
      label: 'Do not pair by name',
      summary: 'Do not pair labels whose names differ only by left and right.',
      advanced: true,
    }),
    assumeSides: field(z.boolean().default(false), {
      label: 'Assume that x grows to the right',
      summary: 'Mirror even though the header does not say where left is.',
      advanced: true,
    }),
  }),
  run({ in: atlas }, { from, labels, protect, midline, offset, ...rules }) {
    const { grid, header } = atlas;
    if (!sidesAreKnown(header) && !rules.assumeSides) {
      throw new Problem(
        'The header says neither where left is nor where the midline lies.',
        'Check both, give the midline, and confirm with the option to assume sides (--assume-sides).',
      );
    }
    const runs = runsOf(atlas.ids, grid.dims[0]);
    const sides = sidesOfLabels(grid, runs, midline);
    const { pairs, partners, table, warnings, likely } = pairLabels(atlas.table, sides, {
      pairs: rules.pairs,
      offset,
      byName: !rules.ignoreNames,
    });
    const below = [...expandIds(table, labels)];
    const chosen = labels.length
      ? new Set(below.flatMap((id) => [id, partners.get(id) ?? id]))
      : null;
    const protectedIds = expandIds(table, protect);
    const plan = { from, midlineMm: midline, partners, chosen, protectedIds };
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
    const rows = used.map((pair) => pair.map((id) => `${id} ${nameOf(id)}`));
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
        suggestion:
          likely === null
            ? undefined
            : { text: `Pair by offset ${likely}`, parameters: { offset: likely } },
        table: rows.length ? { columns: ['Left', 'Right'], rows } : undefined,
      },
    };
  },
});
