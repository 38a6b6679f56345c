import type { Pair } from './pair.ts';
import { forEachWindow, type Moments } from './windows.ts';

/** Balan et al. (2024), on Figure 11: a radius of 7 voxels within each coronal section. */
export const FOCAL_RADIUS = 7;
const CUBE_RADIUS = 3;

/** SSIM of Wang et al. (2004), with sample variances. A `peak` of 0 makes it their UIQI (2002). */
export function structuralSimilarity(m: Moments, peak: number): number {
  const c1 = (0.01 * peak) ** 2;
  const c2 = (0.03 * peak) ** 2;
  const sample = m.count / Math.max(1, m.count - 1);
  const brightness = m.meanA * m.meanA + m.meanB * m.meanB + c1;
  const spread = sample * (m.varianceA + m.varianceB) + c2;
  return (
    (brightness > 1e-12 ? (2 * m.meanA * m.meanB + c1) / brightness : 1) *
    (spread > 0 ? (2 * sample * m.covariance + c2) / spread : 1)
  );
}

export function structuralMeasures(pair: Pair): { ssim: number; uiqi: number } {
  const sums = new Float64Array(3);
  forEachWindow(pair, CUBE_RADIUS, CUBE_RADIUS, (moments) => {
    sums[0]++;
    sums[1] += structuralSimilarity(moments, pair.peak);
    sums[2] += structuralSimilarity(moments, 0);
  });
  return { ssim: sums[1] / sums[0], uiqi: sums[2] / sums[0] };
}

/** One minus a ratio, taken with the larger below so that a dark window cannot swamp the mean. */
function shortfall(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger > 1e-6 ? 1 - Math.max(0, Math.min(a, b)) / larger : 0;
}

export function correlation({ varianceA, varianceB, covariance }: Omit<Moments, 'count'>): number {
  if (varianceA > 0 && varianceB > 0) return covariance / Math.sqrt(varianceA * varianceB);
  return varianceA === varianceB ? 1 : 0;
}

export function meanSquaredError(m: Omit<Moments, 'count'>): number {
  return Math.max(0, m.varianceA + m.varianceB - 2 * m.covariance + (m.meanA - m.meanB) ** 2);
}

/** The indices of Vaiopoulos (2011), each averaged over the windows. */
export function focalMeasures(
  pair: Pair,
): Record<'focalBias' | 'focalCorrelation' | 'focalDivergency' | 'focalRmse', number> {
  const sums = new Float64Array(5);
  forEachWindow(pair, FOCAL_RADIUS, 0, (moments) => {
    sums[0]++;
    sums[1] += shortfall(moments.meanA, moments.meanB);
    sums[2] += correlation(moments);
    sums[3] += shortfall(moments.varianceA, moments.varianceB);
    sums[4] += Math.sqrt(meanSquaredError(moments));
  });
  const [, focalBias, focalCorrelation, focalDivergency, focalRmse] = sums.map((s) => s / sums[0]);
  return { focalBias, focalCorrelation, focalDivergency, focalRmse };
}
