import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { underivedVoxels } from '../../../core/formats/atlas.ts';
import { levelCount } from '../../../core/labels/hierarchy.ts';
import { Problem } from '../../../core/problem.ts';
import { counted } from '../../../core/wording.ts';
import { charmLayout } from '../../files/charm-layout.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';

export const labelsExport = operation({
  id: 'labels.export',
  title: "Export in CHARM's layout",
  summary: 'Write every level and the key tables, as the NMT package holds CHARM and SARM.',
  paper: 'Jung et al. (2021), NeuroImage 235:117997, section 2.3.2',
  inputs: { atlas: argument('labels', '') },
  outputs: { folder: 'folder' },
  parameters: z.object({
    name: field(z.string().default(''), {
      label: 'Name',
      summary: "Such as CHARM_in_NMT_v2.0_sym. Default: the input's name.",
    }),
    renumber: field(z.boolean().default(false), {
      label: 'Renumber',
      summary: 'Number the labels from 1, each group followed by its parts, as CHARM does.',
    }),
  }),
  run({ atlas: { name: fileName, value: atlas } }, { name, renumber }) {
    const { levels, labels } = atlas.table;
    if (levelCount(atlas) > 1 && levelCount(atlas) !== levels) {
      throw new Problem('Its volumes do not nest as levels.', 'Give its key with --table.');
    }
    const { files, warnings } = charmLayout(atlas, { name: name || fileName, renumber });
    if (underivedVoxels(atlas) > 0) {
      warnings.push('Its coarser levels do not follow from the finest, and are derived anew.');
    }
    const lines = [`${counted(labels.length, 'label')} on ${counted(levels, 'level')}.`];
    return { outputs: { folder: files }, data: { levels }, report: { lines, warnings } };
  },
});
