import type { Assessment } from '../transform/registration.ts';
import type { Volume } from '../volume.ts';
import { defaultMask, measureQuality } from './measures.ts';
import type { Measure, Quality } from './names.ts';

/** What decides a ranking: the mean score, one measure, or the mean landmark error. */
export type Criterion = 'score' | 'landmarks' | Measure;

export interface Scored {
  quality: Quality;
  /** Only Earbar's own results have a verdict, and only transforms a landmark error. */
  verdict?: Assessment['verdict'];
  landmarkErrorMm?: number;
}

function merit({ quality, landmarkErrorMm }: Scored, by: Criterion): number {
  if (by === 'landmarks') return -(landmarkErrorMm ?? Number.MAX_VALUE);
  return by === 'score' ? quality.score : quality.measures[by].score;
}

/** Best first. A failed registration comes last whatever it scores, and ties keep their order. */
export function inOrderOfMerit<T extends Scored>(scored: readonly T[], by: Criterion): T[] {
  const failed = ({ verdict }: T): number => (verdict === 'failed' ? 1 : 0);
  return [...scored].sort((a, b) => failed(a) - failed(b) || merit(b, by) - merit(a, by));
}

/** Scores images that were warped onto the fixed grid, and orders them best first. */
export function rankCandidates<
  T extends { name: string; warped: Volume } & Omit<Scored, 'quality'>,
>(
  candidates: readonly T[],
  fixed: Volume,
  mask = defaultMask(fixed),
  by: Criterion = 'score',
): (T & Scored)[] {
  const scored = candidates.map((each) => ({
    ...each,
    quality: measureQuality(each.warped, fixed, mask),
  }));
  return inOrderOfMerit(scored, by);
}
