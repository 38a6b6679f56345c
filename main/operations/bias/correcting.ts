import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { remarksOnGrid } from '../../../core/geometry/matching.ts';
import { maskOf } from '../../../core/mask.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import { SMOOTHNESS } from '../../segmentation/bias/field.ts';
import type { Corrected } from '../../segmentation/bias/images.ts';
import { correctBias, N4_SPACING_MM } from '../../segmentation/bias/n4.ts';
import { correctPair, ratioImage } from '../../segmentation/bias/pair.ts';
import { JUNG } from '../building/papers.ts';
import { MASK_FIELD } from '../building/tissues.ts';
import { operation, type Result } from '../operation.ts';
import { argument, onInput, optionalFlag, type Named } from '../ports.ts';
import { figure, prepared, remarksOnHead, remarksOnScan, SCAN, spacingField } from './scan.ts';

const BALAN = 'Balan et al. (2024), MEBRAINS 1.0';
const FIELD_EXTRA = {
  field: { label: 'Bias field', summary: 'Write the gain by which the scan is divided.' },
};
const PAIR = {
  t1: argument('volume', 'It gives the grid.'),
  t2: argument('volume', 'The same head, aligned to the T1.'),
};
const STIFFNESS = z.number().min(1).max(50);

function resultOf(
  scan: Named<Volume>,
  { corrected, field: gain, inside }: Corrected,
  remarks: string[],
): Result<{ out: Volume }> {
  const warnings = [...remarks, ...remarksOnHead(scan, inside)];
  const [lowestGain, highestGain] = [0.01, 0.99].map((share) => quantile(gain.data, share, inside));
  return {
    outputs: { out: corrected },
    extras: { field: () => ({ kind: 'volume', value: gain }) },
    data: { lowestGain, highestGain, warnings },
    report: {
      lines: [`The field runs from ${figure(lowestGain)} to ${figure(highestGain)}.`],
      warnings,
    },
  };
}

function remarksOnT2(t1: Named<Volume>, t2: Named<Volume>): string[] {
  return [...remarksOnScan(t2), ...remarksOnGrid(t2.path, t2.value.grid, t1.value.grid, true)];
}

export const imageBias = operation({
  id: 'image.bias',
  title: 'Correct bias',
  summary:
    'Remove the shading of an MR scan by N4. The field is fitted within a mask, or to white matter alone, and extended over the whole scan.',
  paper: `${JUNG}, section 2.2.3`,
  onScan: true,
  product: 'Corrected copy',
  inputs: {
    ...SCAN,
    mask: optionalFlag('volume', 'The brain, or its white matter. Without it, all but the air.'),
  },
  outputs: { out: 'volume' },
  extras: FIELD_EXTRA,
  parameters: z.object({
    ...MASK_FIELD,
    stiffness: field(STIFFNESS.optional(), {
      label: 'Stiffness',
      summary: 'More gives a smoother field. Without it, from 3 to 11 as the field needs.',
      unit: 'mm',
      advanced: true,
    }),
    spacing: spacingField(N4_SPACING_MM),
  }),
  run({ scan, mask: given }, { maskIds, stiffness, spacing }, context) {
    const { mask, warnings } = prepared(scan, given, maskIds, context);
    const options = { mask, stiffnessMm: stiffness, spacingMm: spacing };
    return resultOf(
      scan,
      onInput(scan, () => correctBias(scan.value, context, options)),
      warnings,
    );
  },
});

export const imagePairBias = operation({
  id: 'image.pair-bias',
  title: 'Correct bias by T1 × T2',
  summary: 'Remove the shading that a T1 and a T2 share, which shows in their product.',
  paper: `${BALAN}, pre-processing`,
  onScan: true,
  product: 'Corrected copy',
  inputs: { ...PAIR, mask: optionalFlag('volume', 'The brain. A head needs it.') },
  outputs: { out: 'volume' },
  extras: {
    ...FIELD_EXTRA,
    correctedT2: { label: 'Corrected T2', summary: "Write the corrected T2, on the T1's grid." },
  },
  parameters: z.object({
    ...MASK_FIELD,
    stiffness: field(STIFFNESS.default(SMOOTHNESS.stiffnessMm), {
      label: 'Stiffness',
      summary: 'More gives a smoother field.',
      unit: 'mm',
      advanced: true,
    }),
    spacing: spacingField(SMOOTHNESS.spacingMm),
  }),
  run({ t1, t2, mask: given }, { maskIds, stiffness, spacing }, context) {
    const { mask, warnings } = prepared(t1, given, maskIds, context);
    warnings.push(...remarksOnT2(t1, t2));
    const options = { mask, stiffnessMm: stiffness, spacingMm: spacing };
    const found = onInput(t1, () => correctPair(t1.value, t2.value, context, options));
    const result = resultOf(t1, found, warnings);
    return {
      ...result,
      extras: {
        ...result.extras,
        correctedT2: () => ({ kind: 'volume', value: found.correctedT2 }),
      },
    };
  },
});

export const imageRatio = operation({
  id: 'image.ratio',
  title: 'T1/T2 ratio',
  summary: 'Divide a T1 by a T2. Give both uncorrected: the shading that they share cancels.',
  paper: BALAN,
  onScan: true,
  inputs: { ...PAIR, mask: optionalFlag('volume', 'The ratio is 0 outside it.') },
  outputs: { out: 'volume' },
  parameters: z.object(MASK_FIELD),
  run({ t1, t2, mask: given }, { maskIds }, context) {
    const { mask, warnings } = prepared(t1, given, maskIds, context);
    warnings.push(...remarksOnT2(t1, t2));
    const out = onInput(t1, () => ratioImage(t1.value, t2.value, context, mask));
    const median = quantile(out.data, 0.5, maskOf(out));
    return {
      outputs: { out },
      data: { median, warnings },
      report: { lines: [`The median ratio is ${figure(median)}.`], warnings },
    };
  },
});
