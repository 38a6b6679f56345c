import { censusOf } from '../../../core/labels/census.ts';
import { labelNamer } from '../../../core/labels/table.ts';
import { Problem } from '../../../core/problem.ts';
import { counted, listed } from '../../../core/wording.ts';
import { atlasOn, remarksOnMask } from '../../registration/on-grid.ts';
import { refineCorticalAtlas } from '../../segmentation/morphometry/atlas.ts';
import { sidesByBank } from '../../segmentation/morphometry/sides.ts';
import { JUNG } from '../building/papers.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';
import { MIDLINE_FIELD, sidesFor } from './alignment.ts';
import { CORTEX_PARAMETERS, CORTEX_PORTS, measuredCortex } from './cortex.ts';

export const labelsFitCortex = operation({
  id: 'labels.fit-cortex',
  title: 'Fit an atlas to the cortex',
  summary:
    "Fill an animal's cortex with a carried atlas, whose labels cross neither a sulcus nor the midline.",
  paper: `${JUNG}, section 2.3.1`,
  onScan: true,
  product: 'Fitted atlas',
  inputs: { atlas: argument('labels', 'A cortical atlas, carried to the scan.'), ...CORTEX_PORTS },
  outputs: { out: 'any' },
  parameters: CORTEX_PARAMETERS.extend(MIDLINE_FIELD),
  run({ atlas, ...given }, { midline, ...parameters }, context) {
    const { sides, line, warnings } = sidesFor(given, midline, given.tissue, context);
    const { cortex, report } = measuredCortex(given, parameters, context);
    const before = atlasOn(atlas.value, given.tissue.value, context);
    const after = refineCorticalAtlas(before, cortex, sidesByBank(sides, cortex), context);
    if (after === before) {
      throw new Problem(
        `${atlas.path}: Its regions cover little of the cortex of ${given.tissue.name}.`,
        'Give an atlas of the cortex, after "earbar align" has carried it to the scan.',
      );
    }
    const data = { added: 0, removed: 0, relabelled: 0 };
    before.ids.forEach((id, at) => {
      if (id !== after.ids[at]) data[!id ? 'added' : after.ids[at] ? 'relabelled' : 'removed']++;
    });
    const [had, has] = [before, after].map(({ grid, ids }) => censusOf(grid, ids));
    const lost = [...had.keys()].filter((id) => !has.has(id));
    if (lost.length > 0)
      warnings.push(`No voxel is left of ${listed(lost.map(labelNamer(before.table)))}.`);
    const lines = [
      ...remarksOnMask(atlas, given.tissue.value),
      ...report.lines,
      line,
      `Labels ${counted(data.added, 'voxel')} anew, clears ${data.removed} and gives ${data.relabelled} another label.`,
    ];
    return {
      outputs: { out: { kind: 'labels' as const, value: after } },
      data: { ...data, lost },
      report: { lines, warnings: [...report.warnings, ...warnings] },
    };
  },
});
