import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { classesOf } from '../../../core/cortex/classes.ts';
import { atlasFromVolume, holdsLabels } from '../../../core/formats/atlas.ts';
import { labelIdSchema } from '../../../core/labels/table.ts';
import { Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import { counted, listed } from '../../../core/wording.ts';
import { denoise, DENOISING } from '../../segmentation/bias/denoise.ts';
import { capVessels, scaleWhite, WHITE_MEAN } from '../../segmentation/bias/levels.ts';
import { JUNG } from '../building/papers.ts';
import { MASK_FIELD } from '../building/tissues.ts';
import { operation } from '../operation.ts';
import { onInput, optionalFlag, requiredFlag } from '../ports.ts';
import { figure, prepared, SCAN } from './scan.ts';

const NO_NOISE = 'No noise was found, so nothing is changed. Give its sigma if you know it.';

export const imageDenoise = operation({
  id: 'image.denoise',
  title: 'Denoise',
  summary: 'Remove Rician noise, and the lift that it gives to dark tissue, by non-local means.',
  paper: 'Wiest-Daesslé et al. (2008), MICCAI',
  onScan: true,
  product: 'Denoised copy',
  inputs: { ...SCAN, mask: optionalFlag('volume', 'Voxels outside it are kept as they are.') },
  outputs: { out: 'volume' },
  parameters: z.object({
    ...MASK_FIELD,
    strength: field(z.number().min(0.1).max(10).default(DENOISING.strength), {
      label: 'Strength',
      summary: 'More smooths more, and less keeps more detail.',
    }),
    sigma: field(z.number().positive().optional(), {
      label: 'Noise sigma',
      summary: "In the scan's units. Without it, it is estimated for each part of the scan.",
      advanced: true,
    }),
    search: field(z.number().positive().max(4).default(DENOISING.searchMm), {
      label: 'Search radius',
      summary: 'How far like patches are looked for. It comes to between 1 and 4 voxels.',
      unit: 'mm',
      advanced: true,
    }),
  }),
  run({ scan, mask: given }, { maskIds, search, ...options }, context) {
    const { mask, warnings } = prepared(scan, given, maskIds, context);
    const { denoised, sigma } = onInput(scan, () =>
      denoise(scan.value, context, { ...options, mask, searchMm: search }),
    );
    if (sigma === 0) warnings.push(NO_NOISE);
    return {
      outputs: { out: denoised },
      data: { sigma, warnings },
      report: { lines: [`The noise has a sigma of ${figure(sigma)}.`], warnings },
    };
  },
});

export const imageCap = operation({
  id: 'image.cap',
  title: 'Cap vessels',
  summary: 'Lower what is brighter than any tissue, such as arteries, to one level.',
  paper: `${JUNG}, section 2.2.3`,
  onScan: true,
  product: 'Capped copy',
  inputs: {
    ...SCAN,
    mask: optionalFlag('volume', 'The brain. In a head, fat else sets the level.'),
  },
  outputs: { out: 'volume' },
  parameters: z.object({
    ...MASK_FIELD,
    at: field(z.number().positive().optional(), {
      label: 'Cap at',
      summary:
        'The highest intensity that is kept. Without it, a quarter above the brightest tissue.',
    }),
  }),
  run({ scan, mask: given }, { maskIds, at }, context) {
    const { mask, warnings } = prepared(scan, given, maskIds, context);
    const { capped, level, voxels } = onInput(scan, () =>
      capVessels(scan.value, { mask, level: at }),
    );
    return {
      outputs: { out: capped },
      data: { level, voxels, warnings },
      report: {
        lines: [`The cap of ${figure(level)} lowers ${counted(voxels, 'voxel')}.`],
        warnings,
      },
    };
  },
});

/** None if it is a mask, and not tissue classes. */
function whiteIdsOf(volume: Volume): number[] {
  if (!holdsLabels(volume)) return [];
  try {
    return classesOf(atlasFromVolume(volume).atlas, { grey: [], white: [], deep: [] }).white;
  } catch (error) {
    if (error instanceof Problem) return [];
    throw error;
  }
}

export const imageScale = operation({
  id: 'image.scale',
  title: 'Scale white matter',
  summary: 'Multiply a scan so that its white matter has a chosen mean. Correct its bias first.',
  paper: 'McLaren et al. (2009), NeuroImage 45:52',
  onScan: true,
  product: 'Scaled copy',
  inputs: { ...SCAN, white: requiredFlag('volume', 'The white matter, or tissue classes.') },
  outputs: { out: 'volume' },
  parameters: z.object({
    whiteIds: field(z.array(labelIdSchema).default([]), {
      label: 'White ids',
      of: 'white',
      whenEmpty: 'Found by itself',
      summary: 'The values that count. Without any, the white of tissue classes, or all of a mask.',
    }),
    mean: field(z.number().positive().max(1e9).default(WHITE_MEAN), {
      label: 'Mean',
      summary: 'What the mean of the white matter becomes.',
    }),
  }),
  run({ scan, white }, { whiteIds, mean }, context) {
    const found = whiteIds.length > 0 ? [] : whiteIdsOf(white.value);
    const { mask, warnings } = prepared(scan, white, [...whiteIds, ...found], context);
    const { scaled, factor } = onInput(scan, () =>
      scaleWhite(scan.value, mask as Uint8Array, mean),
    );
    const lines = [
      ...(found.length > 0 ? [`Takes ${listed(found)} for white matter.`] : []),
      `The white matter's mean goes from ${figure(mean / factor)} to ${mean}.`,
    ];
    return {
      outputs: { out: scaled },
      data: { factor, meanBefore: mean / factor, warnings },
      report: { lines, warnings },
    };
  },
});
