import type { Measure } from './kinds.ts';

/** Iglewicz and Hoaglin's limit for a score from the median and its absolute deviation. */
export const OUTLYING = 3.5;
const FEWEST_SCANS = 3;
const SIGMAS_PER_DEVIATION = 1.4826;

function middle(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** For each scan and each measure that is shown, how many robust standard deviations it lies above the median. */
export function robustScores(
  scans: readonly Record<string, number | null>[],
  measures: readonly Measure[],
): Record<string, number>[] {
  const scores = scans.map((): Record<string, number> => ({}));
  for (const { name, shown } of measures) {
    const values = scans.map((scan) => scan[name] ?? NaN);
    const known = values.filter(Number.isFinite);
    if (!shown || known.length < FEWEST_SCANS) continue;
    const median = middle(known);
    const deviation = SIGMAS_PER_DEVIATION * middle(known.map((value) => Math.abs(value - median)));
    const spread = Math.max(deviation, shown.leastSpread * Math.abs(median));
    values.forEach((value, n) => {
      if (Number.isFinite(value) && spread > 0) scores[n][name] = (value - median) / spread;
    });
  }
  return scores;
}
