import type { Context } from '../../../native/control.ts';
import { valuesOn } from '../../registration/pyramid.ts';
import { gathered, localMeans, type Brain } from './brain.ts';
import type { Channel, Levels } from './channel.ts';

/** Where each voxel lies between grey, at 0, and another class, at 1, and how precisely that is known. */
export interface Scale {
  places: Float32Array;
  precisions: Float32Array;
}

/** What partial volumes add to a class's deviation, as a share of the step between two classes. */
const MIXING = 0.27;
/** Beyond these, a further contrast shows something else: bone, dura and veins are all dark in a T2. */
const CREDIBLE = { csf: [-0.1, Infinity], white: [-1, 2] };

/**
 * Two Gaussians of one variance, so that their border lies where a voxel holds half of each. Every
 * contrast weighs as much as it tells the two apart.
 */
export function scaleTowards(other: 'csf' | 'white', channels: Channel[], levels: Levels[]): Scale {
  const [places, precisions] = [0, 1].map(() => new Float32Array(channels[0].corrected.length));
  levels.forEach(({ means, deviations }, c) => {
    const step = means[other] - means.grey;
    const scatter = (deviations.grey ** 2 + deviations.white ** 2) / 2 / step ** 2;
    const precision = 1 / (scatter + MIXING ** 2);
    if (!(precision > 0)) return;
    const [{ corrected }, [least, most]] = [
      channels[c],
      c ? CREDIBLE[other] : [-Infinity, Infinity],
    ];
    for (let n = 0; n < places.length; n++) {
      const place = (corrected[n] - means.grey) / step;
      if (!(place > least && place < most)) continue;
      precisions[n] += precision;
      places[n] += ((place - places[n]) * precision) / precisions[n];
    }
  });
  return { places, precisions };
}

/** How much nearer to white the weighted voxels are around each place than over the whole brain. */
export function localExcess(
  brain: Brain,
  { places }: Scale,
  weights: Float32Array,
  detailMm: number,
  context: Context,
): Float32Array {
  const bounded = places.map((place) => Math.max(-0.5, Math.min(1.3, place)));
  const cells = localMeans(brain, bounded, weights, { spacingMm: 2, detailMm }, context);
  let [sum, total, squares] = [0, 1e-9, 1e-9];
  cells.weights.forEach((weight, at) => {
    sum += weight * cells.values[at];
    total += weight;
    squares += weight * weight;
  });
  const few = (0.05 * squares) / total;
  const values = cells.values.map(
    (mean, at) => ((mean - sum / total) * cells.weights[at]) / (cells.weights[at] + few),
  );
  const excess = valuesOn(brain.window, [], { grid: cells.grid, values }, 0, context);
  return gathered(excess, brain.inWindow);
}
