import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelCount, voxelSizeMm } from '../../../core/geometry/grid.ts';
import { atShare, gathered, sortedSample, spreadOf, type Brain } from './brain.ts';
import type { Channel } from './channel.ts';
import { cortexOf, type Expected } from './priors.ts';
import { SURE } from './start.ts';

/**
 * How much brighter a scan is where white matter should be than where cortex should. The classes
 * that are found could not tell this: they part even pure noise into a darker and a paler half.
 */
export interface Separation {
  /** As a share of the cortex's intensity. */
  share: number;
  /** In standard deviations. */
  deviations: number;
}

/** Depths below the brain's surface. Most of the first band is cortex, and half of the core is white. */
const DEPTHS_MM = { cortex: 1.05, lower: 2.1, lowest: 3.1, core: 5 };

export function separationByPriors(brain: Brain, t1: Channel, expected: Expected): Separation {
  const [cortex, white] = [cortexOf(expected), expected.white].map((prior) =>
    sortedSample(brain, t1.corrected, (n) => prior[n] > SURE && t1.measured[n] !== 0),
  );
  const step = atShare(white, 0.5) - atShare(cortex, 0.5);
  const spread = Math.hypot(spreadOf(cortex), spreadOf(white)) / Math.SQRT2;
  return { share: step / atShare(cortex, 0.5), deviations: step && step / spread };
}

/** Without priors: by what share the brain's core is brighter than two bands under its surface. */
export function separationByDepth(brain: Brain, t1: Channel): { outer: number; inner: number } {
  const { window, inWindow } = brain;
  const mask = new Uint8Array(voxelCount(window));
  inWindow.forEach((at, n) => (mask[at] = Number(t1.measured[n] !== 0)));
  const depths = gathered(squaredDistances(window, mask, 0), inWindow).map(Math.sqrt);
  const level = (fromMm: number, toMm: number): number => {
    const band = sortedSample(brain, t1.corrected, (n) => depths[n] > fromMm && depths[n] <= toMm);
    return atShare(band, 0.25) + atShare(band, 0.5) + atShare(band, 0.75);
  };
  const widening = Math.max(1, Math.min(...voxelSizeMm(window)));
  const core = level(Math.min(DEPTHS_MM.core, atShare(sortedSample(brain, depths), 0.9)), Infinity);
  return {
    outer: core / level(DEPTHS_MM.cortex, widening * DEPTHS_MM.lower) - 1,
    inner: core / level(DEPTHS_MM.lower, widening * DEPTHS_MM.lowest) - 1,
  };
}
