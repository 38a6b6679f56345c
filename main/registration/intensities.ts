import { Problem } from '../../core/problem.ts';
import { frameOf, type Volume } from '../../core/volume.ts';

const SAMPLES = 40_000;
const HOUNSFIELD = { air: -1000, tissue: -400, bone: 1800 };

/** Stored values, before the volume's scale. */
export interface Intensities {
  /** These become 0 and 1, and brighter voxels such as vessels and metal are capped. */
  low: number;
  high: number;
  /** The value, from 0 to 1, that parts the subject from the air. */
  threshold: number;
  isCt: boolean;
  /** The share of voxels that hold exactly the background's value, or none. */
  blank: number;
}

function sampleOf(volume: Volume): Float64Array {
  const [voxels, { slope, intercept }] = [frameOf(volume, 0), volume.scale];
  const taken = new Float64Array(Math.min(voxels.length, SAMPLES));
  const GOLDEN = (Math.sqrt(5) - 1) / 2;
  let count = 0;
  for (let n = 0; n < taken.length; n++) {
    // A regular stride could keep to a few columns.
    const at = Math.floor(((n + ((n * GOLDEN) % 1)) * voxels.length) / taken.length);
    if (Number.isFinite(voxels[at])) taken[count++] = voxels[at] * slope + intercept;
  }
  return taken.subarray(0, count).sort();
}

export function intensitiesOf(volume: Volume, role: string): Intensities {
  const sorted = sampleOf(volume);
  const at = (share: number, from = 0): number =>
    sorted[from + Math.floor(share * (sorted.length - 1 - from))];
  if (!(at(0) < at(1))) {
    throw new Problem(
      sorted.length === 0 || at(0) === 0
        ? `The ${role} is empty.`
        : `The ${role} is constant: it holds ${at(0)} throughout.`,
      'Check that it is the right file.',
    );
  }
  const shareOf = (from: number, to: number): number =>
    sorted.reduce((sum, value) => sum + Number(value >= from && value <= to), 0) / sorted.length;
  const isCt = shareOf(-1100, -900) > 0.02 && shareOf(-100, 150) > 0.02 && at(0.999) > 300;
  // Interpolation rings a little below a background of 0.
  const ringing = at(0) < 0 && -at(0.001) < at(0.999) / 4;
  const low = isCt ? HOUNSFIELD.air : ringing ? 0 : at(0.001);
  const above = sorted.findIndex((value) => value > low);
  const high = isCt ? Math.min(HOUNSFIELD.bone, at(1)) : at(0.998, Math.max(0, above));
  const threshold = isCt ? (HOUNSFIELD.tissue - low) / (high - low) : 0.1;
  const { slope, intercept } = volume.scale;
  return {
    low: (low - intercept) / slope,
    high: ((high > low ? high : low + 1) - intercept) / slope,
    threshold,
    isCt,
    blank:
      1 - (sorted.length * (1 - shareOf(low, low))) / Math.min(SAMPLES, frameOf(volume, 0).length),
  };
}

/** Missing values stay missing. */
export function normalise(values: Float32Array, { low, high }: Intensities): void {
  const scale = 1 / (high - low);
  for (let n = 0; n < values.length; n++) {
    const value = (values[n] - low) * scale;
    values[n] = value < 0 ? 0 : value > 1 ? 1 : value;
  }
}
