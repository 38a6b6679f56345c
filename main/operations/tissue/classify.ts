import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { maskOf } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import { comparableOn, remarksOnMask } from '../../registration/on-grid.ts';
import { LARGEST_BRAIN_MM3 } from '../../registration/subject.ts';
import { countOf } from '../../segmentation/bias/images.ts';
import { perTissue } from '../../segmentation/tissue/classes.ts';
import { classifyTissues, TISSUE_DEFAULTS } from '../../segmentation/tissue/classify.ts';
import { requireMri } from '../../segmentation/tissue/suitability.ts';
import { prepared } from '../bias/scan.ts';
import { operation } from '../operation.ts';
import { argument, onInput, optionalFlag, repeatedFlag } from '../ports.ts';
import { PAPER, PRIOR_PORTS, priorsGiven, volumesOf } from './inputs.ts';

function maskOfStripped(t1: Volume): Uint8Array {
  const mask = maskOf(t1);
  if (countOf(mask) * voxelVolumeMm3(t1.grid) <= LARGEST_BRAIN_MM3) return mask;
  throw new Problem(
    'It shows more than a stripped brain.',
    'Give a brain mask with --mask; "earbar brain extract" makes one.',
  );
}

export const tissueClassify = operation({
  id: 'tissue.classify',
  title: 'Classify tissues',
  summary:
    "Part a T1's brain into 1 CSF, 2 grey and 3 white matter while its bias is corrected, with or without a template's priors.",
  paper: PAPER,
  onScan: true,
  product: 'Tissues',
  inputs: {
    t1: argument('volume', 'It gives the grid.'),
    mask: optionalFlag('volume', 'The brain. A stripped T1 needs none.'),
    contrast: repeatedFlag(
      'volume',
      'A further contrast, such as a T2, aligned to the T1. Can be repeated.',
    ),
    ...PRIOR_PORTS,
  },
  outputs: { out: 'any' },
  extras: {
    csf: { label: 'CSF probability', summary: 'Write the probability of CSF.' },
    grey: { label: 'Grey probability', summary: 'Write the probability of grey matter.' },
    white: { label: 'White probability', summary: 'Write the probability of white matter.' },
    corrected: { label: 'Corrected', summary: 'Write the T1 without its bias.' },
    field: { label: 'Bias field', summary: 'Write the gain by which the T1 is divided.' },
  },
  parameters: z.object({
    priorWeight: field(z.number().min(0).max(1).default(TISSUE_DEFAULTS.priorWeight), {
      label: 'Prior weight',
      summary: "The most that the template's priors count against the image. At 0 they are off.",
    }),
    smoothing: field(z.number().min(0).max(2).default(TISSUE_DEFAULTS.smoothing), {
      label: 'Smoothing',
      summary: 'The strength of the Markov field. More removes specks, and then thin white matter.',
    }),
  }),
  run({ t1, mask: outline, contrast: further, ...alignment }, settings, context) {
    onInput(t1, () => requireMri(t1.value));
    const { mask: given, warnings } = prepared(t1, outline, [], context);
    const mask = given ?? onInput(t1, () => maskOfStripped(t1.value));
    const others = further.map((each) =>
      onInput(each, () => comparableOn(each.value, t1.value, 'contrast', context)),
    );
    const { priors, warnings: doubts } = priorsGiven(alignment, t1, context);
    const found = onInput(t1, () =>
      classifyTissues({ t1: t1.value, others, mask, priors }, settings, context),
    );
    const remarks = further.flatMap((each) => remarksOnMask(each, t1.value));
    warnings.push(...remarks, ...doubts, ...found.warnings);
    const [{ classes, lines }, { contrast, priorWeight }] = [volumesOf(found.tissue), found];
    lines.push(
      `White matter is ${rounded(contrast.whiteToGrey, 2)} times as bright as grey, at a contrast to noise of ${rounded(contrast.contrastToNoise, 1)}.`,
    );
    return {
      outputs: { out: { kind: 'labels' as const, value: found.tissue } },
      extras: {
        ...perTissue((tissue) => () => ({
          kind: 'volume' as const,
          value: found.probabilities[tissue],
        })),
        corrected: () => ({ kind: 'volume', value: found.corrected }),
        field: () => ({ kind: 'volume', value: found.field }),
      },
      data: { classes, contrast, priorWeight, warnings },
      report: { lines, warnings },
    };
  },
});
