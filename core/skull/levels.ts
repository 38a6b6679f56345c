import { uprightCopy, type Image } from '../display/upright.ts';
import { inOwnFrame } from '../geometry/own-frame.ts';
import { Problem } from '../problem.ts';
import { evenlyAt } from '../sampling.ts';
import { UNSCALED } from '../volume.ts';
import { idsByValue } from './editing.ts';
import { boxAroundBraincase } from './head.ts';

/** What a CT's values mean, whether or not they are Hounsfield units. */
export interface Levels {
  /** Null if the head fills the image, or the skull is dry. */
  air: number | null;
  /** What surrounds the bone. */
  soft: number;
  /** Bone starts here. */
  threshold: number;
  /** Compact bone. */
  dense: number;
  metal: number;
  isHounsfield: boolean;
}

const SAMPLES = 300_000;
const BINS = 64;
/** Of the voxels: what a tissue has in its commonest bin, and what bone has in all. */
const [PEAK_SHARE, BONE_SHARE] = [0.01, 0.002];
/** Of the way from soft tissue to compact bone. */
const THRESHOLD_SHARE = 0.25;
/** No kind of bone fills this much of a scan. */
const TISSUE_SHARE = 0.1;
const METAL_HU = 3000;

function sortedSample({ data, scale }: Image): Float64Array {
  return new Float64Array(Math.min(SAMPLES, data.length))
    .map((_, n) => data[evenlyAt(n, data.length)] * scale.slope + scale.intercept)
    .filter(Number.isFinite)
    .sort();
}

const quantile = (sorted: Float64Array, share: number): number =>
  sorted[Math.floor(share * (sorted.length - 1))];

export const denseAmong = (sorted: Float64Array): number => quantile(sorted, 0.85);

/** The common values, lowest first. */
function peaksOf(values: Float64Array, low: number, high: number): number[] {
  const binOf = (value: number): number => Math.round((BINS * (value - low)) / (high - low));
  const counts = new Float64Array(BINS + 1);
  for (const value of values) counts[binOf(value)]++;
  const isPeak = (count: number, bin: number): boolean =>
    count >= PEAK_SHARE * values.length &&
    counts.every((other, n) => Math.abs(n - bin) > 3 || other <= count);
  return [...counts].flatMap((count, bin) =>
    isPeak(count, bin)
      ? quantile(
          values.filter((value) => Math.abs(binOf(value) - bin) <= 1),
          0.5,
        )
      : [],
  );
}

/** Soft tissue is the brightest common value that has something far brighter still. */
function levelsAmong(values: Float64Array): Levels | null {
  const [low, high] = [quantile(values, BONE_SHARE), quantile(values, 1 - BONE_SHARE)];
  const peaks = peaksOf(values, low, high);
  const reach = (3 * (high - low)) / BINS;
  const shareOf = (from: number, to: number): number =>
    values.filter((v) => v >= from && v <= to).length / values.length;
  const shareAt = (peak: number): number => shareOf(peak - reach, peak + reach);
  // Compact bone can be common too, but has little above it. Marrow is rarer than what is above it.
  const soft = peaks.findLast(
    (peak, n) =>
      (n === 0 || high - peak > 0.6 * (peak - peaks[n - 1])) &&
      shareAt(peak) > Math.min(TISSUE_SHARE, 1.5 * shareOf(peak + reach, Infinity)),
  );
  if (soft === undefined || !(high > soft)) return null;
  const floor = soft + 0.1 * (high - soft);
  const dense = denseAmong(values.filter((value) => value > floor));
  // Padding lies below the air, and a cushion above it.
  const dark = peaks.filter((peak) => soft - peak > 0.3 * (dense - soft));
  const air = dark.findLast((peak) => shareAt(peak) > Math.max(...dark.map(shareAt)) / 3) ?? null;
  const isHounsfield = Math.abs(soft) < 100 && air !== null && Math.abs(air + 1000) < 100;
  const threshold = soft + THRESHOLD_SHARE * (dense - soft);
  const metal = isHounsfield ? METAL_HU : soft + 2.5 * (dense - soft);
  return { air, soft, threshold, dense, metal, isHounsfield };
}

/** A small head in a wide view is lost in the histogram. Each bright common value is tried as its tissue. */
function levelsNearBraincase(image: Image, values: Float64Array): Levels | null {
  const [air, bright] = [quantile(values, 0.5), values.subarray(Math.floor(0.8 * values.length))];
  const high = quantile(bright, 1 - BONE_SHARE);
  for (const soft of peaksOf(bright, air, high)) {
    if (soft - air < (high - air) / 10) continue;
    // Bone differs from water by about as much as air does.
    const threshold = soft + (soft - air) / 3;
    const tried = { air, soft, threshold, dense: high, metal: Infinity, isHounsfield: false };
    const box = boxAroundBraincase(image, idsByValue(image, tried), tried);
    if (!box) continue;
    const { grid, values: data } = uprightCopy(image, Math.cbrt(SAMPLES), box);
    return levelsAmong(sortedSample({ grid, data, scale: UNSCALED }));
  }
  return null;
}

export function levelsOf(given: Image, chosenThreshold?: number): Levels {
  const { own } = inOwnFrame(given);
  const values = sortedSample(own);
  const overall = levelsAmong(values);
  const levels =
    overall && overall.air !== null ? overall : (levelsNearBraincase(own, values) ?? overall);
  if (levels) return { ...levels, threshold: chosenThreshold ?? levels.threshold };
  throw new Problem(
    'It shows no bone that stands out from its surroundings.',
    'Give a CT of the head.',
  );
}
