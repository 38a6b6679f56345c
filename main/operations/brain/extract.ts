import { basename } from 'node:path';
import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { masked } from '../../../core/mask.ts';
import { plainName } from '../../../core/project/surface-names.ts';
import { stemOf } from '../../../core/project/naming.ts';
import { presetsFor } from '../../../core/transform/presets.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import type { TemplateSource } from '../../segmentation/brain/candidates.ts';
import { extractBrain } from '../../segmentation/brain/extracting.ts';
import { namedMask } from '../../segmentation/given.ts';
import { csvOf } from '../comparing/sheet.ts';
import { operation } from '../operation.ts';
import { argument, repeatedFlag } from '../ports.ts';
import { triesFrom } from '../rank-tries.ts';
import { CHOOSE_FIELD, findingsOf, rankingTable, scansOf, T2_PORT } from './results.ts';

export const brainExtract = operation({
  id: 'brain.extract',
  title: 'Brain extraction',
  summary:
    "Carry a template's mask to a scan and fit it to the brain's edge. Several candidates are ranked, and vote.",
  paper: 'Seidlitz et al. (2018), NeuroImage 170:121, and Balan et al. (2024), MEBRAINS 1.0',
  onScan: true,
  inputs: {
    scan: argument('volume', 'A T1 of the head, or a stripped one.'),
    template: repeatedFlag('template', 'A name in the library, or a folder. Can be repeated.'),
    network: repeatedFlag('network', 'An ONNX model that finds the brain. Can be repeated.'),
    mask: repeatedFlag(
      'volume',
      "Another program's mask or probabilities, on any grid. Can be repeated.",
    ),
    t2: T2_PORT,
  },
  outputs: { out: 'folder' },
  parameters: z.object({
    try: field(z.array(z.string()).default([]), {
      label: 'Try',
      summary:
        'Align each template with these settings, as "earbar rank" takes them. Each gives a candidate.',
    }),
    refine: field(z.enum(['templates', 'all', 'none']).default('templates'), {
      label: 'Refine',
      summary: "Which candidates are fitted to the brain's edge. Default: templates.",
    }),
    choose: CHOOSE_FIELD,
  }),
  async run({ scan, template, network, mask, t2 }, { try: tries, ...choices }, context) {
    const scans = scansOf(scan, t2);
    const templates = template.flatMap(({ path, value }): TemplateSource[] =>
      tries.length === 0
        ? [{ name: path, template: value }]
        : triesFrom(tries, presetsFor(scans.t1.grid, value.image.grid)).map(
            ({ name, settings }) => ({ name: `${path} (${name})`, template: value, settings }),
          ),
    );
    const networks = network.map(({ path, value }) => ({ name: path, network: value }));
    const masks = mask.map(({ path, value }) => ({ name: path, mask: value }));
    const found = await extractBrain(scans, { templates, networks, masks }, choices, context);
    const maskFile = (name: string, label: string, inside: Uint8Array): FolderFile => {
      const value = namedMask('mask', scans.t1, inside);
      return { name: `${name}.nii.gz`, label, kind: 'labels', value };
    };
    const candidates = found.masks.map((inside, n) => {
      const name = plainName(stemOf(basename(found.ranking[n].name)));
      return maskFile(`candidates/${n + 1}_${name}`, `Candidate ${n + 1}`, inside);
    });
    const out: FolderFile[] = [
      maskFile('brainmask', 'Brain mask', found.inside),
      {
        name: 'brain.nii.gz',
        label: 'Brain',
        kind: 'volume',
        value: masked(scans.t1, found.inside),
      },
      { name: 'ranking.csv', ...csvOf(rankingTable(found)) },
      ...(candidates.length > 1 ? candidates : []),
    ];
    return { outputs: { out }, ...findingsOf(scan, found) };
  },
});
