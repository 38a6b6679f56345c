import type { Atlas, LabelArray } from '../../../core/labels/atlas.ts';
import { TISSUES, type Tissue } from '../../../core/library/roles.ts';
import { maskVolume } from '../../../core/mask.ts';
import { newVolume, type Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { valuesOf } from '../../registration/resample.ts';
import { TISSUE_TABLE } from './classes.ts';
import { priorOn, type Priors } from './priors.ts';

export interface TissueInputs {
  t1: Volume;
  /** Further contrasts, such as a T2, aligned and on the T1's grid. */
  others?: Volume[];
  /** Not 0 in the brain, on the T1's grid. */
  mask: LabelArray;
  priors: Priors | null;
}

export interface TissueSettings {
  /** From 0, where the priors are not used, to 1. */
  priorWeight: number;
  /** The strength of the Markov field. */
  smoothing: number;
}
export const TISSUE_DEFAULTS: TissueSettings = { priorWeight: 0.3, smoothing: 0.3 };

/** Of the corrected T1. */
export interface TissueContrast {
  means: Record<Tissue, number>;
  deviations: Record<Tissue, number>;
  /** White's mean over grey's. */
  whiteToGrey: number;
  /** The difference of those means over the root of their summed variances. */
  contrastToNoise: number;
}

/** All on the T1's grid. */
export interface Tissues {
  /** 1 CSF, 2 grey, 3 white. */
  tissue: Atlas;
  probabilities: Record<Tissue, Volume>;
  /** The T1 divided by `field`. */
  corrected: Volume;
  field: Volume;
  contrast: TissueContrast;
  warnings: string[];
}

const perTissue = <Value>(value: (n: number) => Value): Record<Tissue, Value> => ({
  csf: value(0),
  grey: value(1),
  white: value(2),
});

export function classifyTissues(
  { t1, mask, priors }: TissueInputs,
  { priorWeight }: TissueSettings,
  context: Context,
): Tissues {
  const values = valuesOf(t1, 0, true);
  const inside = Int32Array.from(mask.keys()).filter((at) => mask[at] && isFinite(values[at]));
  const sorted = Float32Array.from(inside, (at) => values[at]).sort();
  const means = [0.05, 0.45, 0.88].map((share) => sorted[Math.floor(share * sorted.length)]);
  const expected = TISSUES.map((tissue) => priorOn(t1.grid, priors, tissue, context));
  const shares = TISSUES.map(() => new Float32Array(values.length));
  const [ids, odds] = [new Uint8Array(values.length), [0, 0, 0]];
  let variance = ((means[2] - means[1]) / 3) ** 2;
  for (let round = 0; round < 4; round++) {
    const [counts, sums] = [new Float64Array(3), new Float64Array(3)];
    let squares = 0;
    for (const at of inside) {
      for (let n = 0; n < 3; n++) {
        const fit = Math.exp(-((values[at] - means[n]) ** 2) / (2 * variance));
        odds[n] = fit * ((expected[n]?.[at] ?? 0) + 0.05) ** priorWeight + 1e-30;
      }
      ids[at] = 1 + odds.indexOf(Math.max(...odds));
      for (let n = 0; n < 3; n++) {
        counts[n] += shares[n][at] = odds[n] / (odds[0] + odds[1] + odds[2]);
        sums[n] += shares[n][at] * values[at];
        squares += shares[n][at] * (values[at] - means[n]) ** 2;
      }
    }
    for (let n = 0; n < 3; n++) means[n] = sums[n] / counts[n];
    variance = squares / inside.length;
  }
  const { grid, header } = maskVolume(t1, ids);
  return {
    tissue: { grid, header, ids, table: TISSUE_TABLE },
    probabilities: perTissue((n) => newVolume(grid, shares[n], header)),
    corrected: newVolume(grid, values, header),
    field: newVolume(grid, new Float32Array(values.length).fill(1), header),
    contrast: {
      means: perTissue((n) => means[n]),
      deviations: perTissue(() => Math.sqrt(variance)),
      whiteToGrey: means[2] / means[1],
      contrastToNoise: (means[2] - means[1]) / Math.sqrt(2 * variance),
    },
    warnings: [],
  };
}
