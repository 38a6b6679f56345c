import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { rulesOf } from '../../core/curation/rules.ts';
import { changedVoxels, diffLabels, forEachRun } from '../../core/labels/patch.ts';
import { findDamage } from '../../core/labels/damage.ts';
import { sphereSteps } from '../../core/labels/sphere.ts';
import { labelNamer } from '../../core/labels/table.ts';
import { counted } from '../../core/wording.ts';
import { modeFilter } from '../../native/kernels.ts';
import { expandIds, LABEL_FIELDS } from '../../core/curation/fields.ts';
import { operation } from './operation.ts';

export const labelsSmooth = operation({
  id: 'labels.smooth',
  title: 'Smooth',
  summary:
    'Give each voxel the most frequent label within a sphere. Empty voxels vote too, and a tie keeps its own label.',
  paper: 'Reveley et al. (2017), Cerebral Cortex 27:4463, step 6',
  group: 'Clean up',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({
    radius: field(z.number().min(0).max(10).default(0.5), {
      label: 'Radius',
      summary: 'The radius of the sphere, from 0 to 10. A voxel at exactly that distance votes.',
      unit: 'mm',
    }),
    ...LABEL_FIELDS,
  }),
  run({ in: atlas }, { radius, labels, protect, over }, context) {
    const { grid, header, table, ids: before } = atlas;
    const [chosen, protectedIds] = [labels, protect].map((ids) => expandIds(table, ids));
    const steps = sphereSteps(grid, radius);
    const ids = modeFilter(grid, before, steps, context);

    const isFree = (id: number): boolean =>
      id === 0 || (!protectedIds.has(id) && (chosen.size === 0 || chosen.has(id)));
    const { mayPaintOver } = rulesOf(atlas.table, { protect, over });
    const patch = diffLabels(before, ids);
    let changed = changedVoxels(patch);
    forEachRun(patch, (start, length, from, to) => {
      if (isFree(from) && isFree(to) && (to === 0 || mayPaintOver(from))) return;
      ids.fill(from, start, start + length);
      changed -= length;
    });

    const nameOf = labelNamer(table);
    const damage = findDamage(grid, before, ids).map((each) => ({
      ...each,
      name: nameOf(each.id),
    }));
    const harmed = damage.map(({ id, name, fate }) => ({ id, text: `${name} (${id}) ${fate}` }));
    const warnings =
      steps.length > 3 ? [] : ['The sphere holds only one voxel. Use a radius of a voxel or more.'];
    const lines = [`Changes ${counted(changed, 'voxel')}.`];
    if (harmed.length === 0) lines.push('No structure vanishes or splits.');
    return {
      outputs: { in: { grid, header, ids, table } },
      data: { changedVoxels: changed, damage },
      report: { lines, warnings, harmed },
    };
  },
});
