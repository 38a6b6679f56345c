import { holdsLabels } from '../../../core/formats/atlas.ts';
import { Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { intensitiesOf } from '../../registration/intensities.ts';
import { atShare, sortedSample, type Brain } from './brain.ts';
import type { Channel } from './channel.ts';
import type { Expected } from './priors.ts';
import { separationByDepth, separationByPriors } from './separation.ts';
import { levelByHistogram, levelByPriors } from './start.ts';

const LEAST = { share: 0.06, deviations: 1, outer: 0.05, inner: 0.025 };
/** A scale that does not start at 0 makes the share small, but not this. */
const CLEAR = { share: 0.02, deviations: 2.5 };
const REVERSED = { deviations: -0.7, outer: -0.03 };

/** Refuses what can be told from an MRI before any alignment. `classifyTissues` refuses the rest. */
export function requireMri(scan: Volume): void {
  const remedy = 'Give a T1-weighted MRI.';
  if (intensitiesOf(scan, 'scan').isCt) throw new Problem('The scan is a CT.', remedy);
  if (holdsLabels(scan)) throw new Problem('The scan holds labels or a mask.', remedy);
}

const percent = (share: number): string => `${rounded(100 * Math.abs(share || 0), 0)}%`;

function reversed(share: number): Problem {
  return new Problem(
    `Its white matter is ${percent(share)} darker than its cortex, as in a T2 or a fixed brain, so it is no T1.`,
    'Give a T1-weighted MRI as the scan. A T2 can be given beside it.',
  );
}

export function tooFlat(found: string): Problem {
  return new Problem(
    `It has too little contrast between grey and white matter: ${found}.`,
    'Check that it is a T1-weighted MRI and that the brain mask lies on the brain. If it is noisy, average repeats.',
  );
}

/**
 * Takes the first field out of the T1, and refuses it unless its white matter stands out above its
 * cortex. Returns the priors, or null if the scan shows that contrast elsewhere than they expect.
 */
export function levelledT1(
  brain: Brain,
  t1: Channel,
  expected: Expected | null,
  context: Context,
): Expected | null {
  const values = sortedSample(brain, t1.measured);
  if (!(atShare(values, 0.5) > 0 && atShare(values, 0.02) < atShare(values, 0.98)))
    throw tooFlat('most of the brain holds one value');
  let found = '';
  if (expected?.white.some((share) => share > 0.5)) {
    levelByPriors(brain, t1, expected, context);
    const { share, deviations } = separationByPriors(brain, t1, expected);
    if ([LEAST, CLEAR].some((bar) => share >= bar.share && deviations >= bar.deviations))
      return expected;
    if (deviations < REVERSED.deviations && share < -CLEAR.share) throw reversed(share);
    if (Number.isFinite(deviations))
      found = `they differ by ${percent(share)}, or ${rounded(Math.abs(deviations), 1)} standard deviations`;
  }
  levelByHistogram(brain, t1, context);
  const { outer, inner } = separationByDepth(brain, t1);
  // To overrule the priors takes more, since a loose mask alone makes the outer band dark.
  if (outer >= LEAST.outer && (!found || inner >= LEAST.inner)) return null;
  if (outer < REVERSED.outer) throw reversed(outer);
  throw tooFlat(found || `the brain's core differs from its cortex by ${percent(outer)}`);
}
