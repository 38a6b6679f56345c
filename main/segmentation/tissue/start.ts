import { voxelCount } from '../../../core/geometry/grid.ts';
import { newVolume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { correctBias } from '../bias/n4.ts';
import { atShare, gathered, maskInWindow, scattered, sortedSample, type Brain } from './brain.ts';
import type { Channel, Levels } from './channel.ts';
import { perTissue } from './classes.ts';
import { cortexOf, type Expected } from './priors.ts';
import { nearness, refit } from './shading.ts';

/** A prior from which a voxel is taken for that class before the image is heard. */
export const SURE = 0.7;
/** Where each class lies in a brain's histogram. */
const USUAL_RANKS = { csf: 0.03, grey: 0.42, white: 0.88 };

/** Fits the first field where the priors are sure, with whatever ratio white has to cortex there. */
export function levelByPriors(
  brain: Brain,
  t1: Channel,
  expected: Expected,
  context: Context,
): void {
  const [cortex, { white }] = [cortexOf(expected), expected];
  const sure = white.map((share, n) => Math.max(0, 2 * Math.max(cortex[n], share) - 1) ** 2);
  const middle = (prior: Float32Array): number =>
    atShare(
      sortedSample(brain, t1.corrected, (n) => prior[n] > SURE),
      0.5,
    );
  refit(brain, t1, new Float32Array(sure.length).fill(1), sure.slice(), context);
  for (let round = 0; round < 2; round++) {
    const [low, high] = [middle(cortex), middle(white)];
    if (!(low > 0 && high > 0)) return;
    const values = white.map((share) => low + (high - low) * share);
    const weights = sure.map((weight, n) => weight * nearness(t1.corrected[n], values[n]));
    refit(brain, t1, values, weights, context);
  }
}

/** Without priors, N4 gives the first field. */
export function levelByHistogram(brain: Brain, t1: Channel, context: Context): void {
  const { window, inWindow } = brain;
  const values = scattered(t1.measured, inWindow, new Float32Array(voxelCount(window)));
  const { corrected } = correctBias(newVolume(window, values), context, {
    mask: maskInWindow(brain),
  });
  t1.corrected = gathered(corrected.data, inWindow);
}

export function firstLevels(brain: Brain, t1: Channel): Levels {
  const sorted = sortedSample(brain, t1.corrected, (n) => t1.measured[n] !== 0);
  const means = perTissue((tissue) => atShare(sorted, USUAL_RANKS[tissue]));
  return { means, deviations: perTissue(() => (means.white - means.grey) / 4) };
}
