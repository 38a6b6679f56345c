import type { Levels } from './channel.ts';
import type { Observed } from './mixture.ts';
import { cortexOf } from './priors.ts';
import { SURE } from './start.ts';

/** Well aligned priors catch 0.95 of the step from grey to white, and ones that are 1 mm off 0.75. */
const CAUGHT = { little: 0.68, all: 0.93 };
const LEAST_TRUST = 0.1;

/**
 * From near 0 to 1, by how much of the step between the classes lies between the places where the
 * priors are sure of them. Means are compared, so noise hardly lowers it.
 */
export function trustInPriors({ brain, channels, expected }: Observed, { means }: Levels): number {
  if (!expected) return 0;
  const meanPlace = (prior: Float32Array): number => {
    let [sum, count] = [0, 0];
    for (const n of brain.sample) {
      if (prior[n] <= SURE || (expected.deep && expected.deep[n] > 0.02)) continue;
      const place = (channels[0].corrected[n] - means.grey) / (means.white - means.grey);
      sum += Math.max(-0.5, Math.min(1.5, place));
      count++;
    }
    return sum / count;
  };
  const caught = meanPlace(expected.white) - meanPlace(cortexOf(expected));
  const trust = (caught - CAUGHT.little) / (CAUGHT.all - CAUGHT.little);
  return trust > LEAST_TRUST ? Math.min(1, trust) : LEAST_TRUST;
}
