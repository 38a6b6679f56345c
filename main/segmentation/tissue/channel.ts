import type { Grid } from '../../../core/geometry/grid.ts';
import type { Tissue } from '../../../core/library/roles.ts';
import type { Volume } from '../../../core/volume.ts';
import { valuesOf } from '../../registration/resample.ts';
import { atShare, gathered, sortedSample, spreadOf, type Brain } from './brain.ts';
import { perTissue, TISSUE_IDS } from './classes.ts';

/** One contrast in the brain. */
export interface Channel {
  volume: Volume;
  isFurther: boolean;
  /** What stands for no signal: 0, unless the image goes below it. */
  zero: number;
  /** Above `zero`. Missing where a further contrast does not reach. */
  measured: Float32Array;
  corrected: Float32Array;
  /** The logarithm of the field, on any grid with the scan's axes. */
  fieldOn: (grid: Grid) => Float32Array;
}

/** The corrected intensities of CSF, grey and white, and how each scatters. */
export interface Levels {
  means: Record<Tissue, number>;
  deviations: Record<Tissue, number>;
}

/** A further contrast is 0 where it does not reach. In the T1 that is dark, like CSF. */
function valuesIn({ inScan }: Brain, volume: Volume, isFurther: boolean): Float32Array {
  const values = gathered(valuesOf(volume, 0, false), inScan);
  return isFurther ? values.map((value) => value || NaN) : values;
}

export function channelOf(brain: Brain, volume: Volume, isFurther: boolean): Channel {
  const values = valuesIn(brain, volume, isFurther);
  const sorted = sortedSample(brain, values);
  // Interpolation rings a little below 0, but only a shifted scale puts much of a brain there.
  const zero = atShare(sorted, 0.1) < 0 ? atShare(sorted, 0.001) : 0;
  const measured = values.map((value) => value - zero);
  const fieldOn = ({ dims: [nx, ny, nz] }: Grid): Float32Array => new Float32Array(nx * ny * nz);
  return { volume, isFurther, zero, measured, corrected: measured.slice(), fieldOn };
}

/** Ranks within a class, counted away from grey: most of what is called CSF is partly tissue, and so is much white. */
const RANKS = { csf: 0.75, grey: 0.5, white: 0.6 };

/** Quantiles stand for the means, which partial volumes, vessels and the pale nuclei would drag. */
export function levelsOf(
  brain: Brain,
  { measured, corrected }: Channel,
  ids: Uint8Array,
  deep: Float32Array | null,
): Levels {
  const counts = (n: number): boolean => measured[n] !== 0 && !(deep && deep[n] > 0.2);
  const samples = perTissue((tissue) =>
    sortedSample(brain, corrected, (n) => ids[n] === TISSUE_IDS[tissue] && counts(n)),
  );
  const middle = atShare(samples.grey, 0.5);
  const means = perTissue((tissue) => {
    const isPaler = atShare(samples[tissue], 0.5) > middle;
    return atShare(samples[tissue], isPaler ? RANKS[tissue] : 1 - RANKS[tissue]);
  });
  // A tight mask may hold no CSF at all.
  if (Number.isNaN(means.csf)) means.csf = middle - (means.white - middle);
  return { means, deviations: perTissue((tissue) => spreadOf(samples[tissue]) || 0) };
}

export function divide(
  { window, inWindow }: Brain,
  { measured, corrected, fieldOn }: Channel,
): void {
  const field = fieldOn(window);
  for (let n = 0; n < measured.length; n++)
    corrected[n] = measured[n] / Math.exp(field[inWindow[n]]);
}

/** The same contrast under the same field, at other voxels. */
export function channelAt(brain: Brain, fitted: Channel): Channel {
  const measured = valuesIn(brain, fitted.volume, fitted.isFurther).map(
    (value) => value - fitted.zero,
  );
  const channel = { ...fitted, measured, corrected: new Float32Array(measured.length) };
  divide(brain, channel);
  return channel;
}
