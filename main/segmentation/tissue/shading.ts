import type { Context } from '../../../native/control.ts';
import { fitBiasField } from '../bias/field.ts';
import { localMeans, type Brain } from './brain.ts';
import { divide, type Channel, type Levels } from './channel.ts';
import type { Shares } from './posteriors.ts';

const CELLS = { spacingMm: 2, detailMm: 2 };
/** Room for a coil's shading, but not for a gyrus or a nucleus. */
const SMOOTHNESS = { spacingMm: 30, stiffnessMm: 1.5 };
/** A voxel that misses its class by this share of it weighs a quarter. */
const MISS = 0.25;

export const nearness = (value: number, expected: number): number =>
  1 / (1 + ((value / expected - 1) / MISS) ** 2) ** 2;

/** Fits the field anew to the logarithms of measured over expected values, and divides by it. */
export function refit(
  brain: Brain,
  channel: Channel,
  expected: Float32Array,
  weights: Float32Array,
  context: Context,
): void {
  const { measured } = channel;
  const logs = new Float32Array(measured.length);
  for (let n = 0; n < logs.length; n++) {
    if (weights[n] > 0 && measured[n] > 0 && expected[n] > 0)
      logs[n] = Math.log(measured[n] / expected[n]);
    else weights[n] = 0;
  }
  const cells = localMeans(brain, logs, weights, CELLS, context);
  channel.fieldOn = (onto) => fitBiasField(cells, cells.weights, context, { onto, ...SMOOTHNESS });
  divide(brain, channel);
}

/** Only voxels that are surely cortex or white matter speak for the field, so it takes no anatomy for shading. */
export function refitToClasses(
  brain: Brain,
  channel: Channel,
  { grey, white }: Shares,
  { means }: Levels,
  deep: Float32Array | null,
  context: Context,
): void {
  const [expected, weights] = [new Float32Array(grey.length), new Float32Array(grey.length)];
  for (let n = 0; n < grey.length; n++) {
    const isWhite = white[n] > grey[n];
    expected[n] = isWhite ? means.white : means.grey;
    const sure = Math.max(0, 2 * (isWhite ? white[n] : grey[n]) - 1);
    // The cortex varies more by itself, from layer to layer and from area to area.
    const trust = (isWhite ? 1 : 0.5) * (deep ? 1 - deep[n] : 1);
    weights[n] = trust * sure * sure * nearness(channel.corrected[n], expected[n]);
  }
  refit(brain, channel, expected, weights, context);
}
