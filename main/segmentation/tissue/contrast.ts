import type { Tissue } from '../../../core/library/roles.ts';
import { rounded } from '../../../core/wording.ts';
import { atShare, sortedSample, spreadOf, type Brain } from './brain.ts';
import { perTissue, TISSUE_IDS } from './classes.ts';
import { tooFlat } from './suitability.ts';

/** Of the corrected T1. Medians and quartiles give them, so that vessels do not count. */
export interface TissueContrast {
  means: Record<Tissue, number>;
  deviations: Record<Tissue, number>;
  /** White's mean over grey's. */
  whiteToGrey: number;
  /** The difference of those means over the root of their summed variances. */
  contrastToNoise: number;
}

const LOW = { whiteToGrey: 1.12, contrastToNoise: 1.5 };
/** Of grey and white together. A macaque has about a third. */
const WHITE_SHARES = { least: 0.02, low: 0.15, high: 0.55, most: 0.98 };

/** The figures, and what is doubtful in them. */
export function contrastOf(
  brain: Brain,
  corrected: Float32Array,
  ids: Uint8Array,
): { contrast: TissueContrast; warnings: string[] } {
  const samples = perTissue((tissue) =>
    sortedSample(brain, corrected, (n) => ids[n] === TISSUE_IDS[tissue]),
  );
  const share = samples.white.length / (samples.white.length + samples.grey.length);
  if (!(share > WHITE_SHARES.least && share < WHITE_SHARES.most))
    throw tooFlat('only one of them was found');
  const means = perTissue((tissue) => atShare(samples[tissue], 0.5) || 0);
  const deviations = perTissue((tissue) => spreadOf(samples[tissue]) || 0);
  const scatter = Math.max(Math.hypot(deviations.grey, deviations.white), means.white / 1000);
  const [whiteToGrey, contrastToNoise] = [
    means.white / means.grey,
    (means.white - means.grey) / scatter,
  ];

  const warnings = [];
  if (whiteToGrey < LOW.whiteToGrey || contrastToNoise < LOW.contrastToNoise) {
    warnings.push(
      `The contrast is low: white matter is ${rounded(whiteToGrey, 2)} times as bright as grey, at a contrast to noise of ${rounded(contrastToNoise, 1)}. Check the border between them.`,
    );
  }
  if (share < WHITE_SHARES.low || share > WHITE_SHARES.high) {
    warnings.push(
      `White matter makes up ${rounded(100 * share, 0)}% of the tissue, where a macaque has about a third. Check the brain mask and the classes.`,
    );
  }
  return { contrast: { means, deviations, whiteToGrey, contrastToNoise }, warnings };
}
