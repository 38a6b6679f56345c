import { computed, ref, shallowRef, watch } from 'vue';
import type { Stage, Trial } from '../../core/api/aligning.ts';
import { landmarkErrors } from '../../core/quality/landmarks.ts';
import { inOrderOfMerit, type Criterion } from '../../core/quality/ranking.ts';
import { pointMapper, toFixed, toMoving, type Transform } from '../../core/transform/transform.ts';
import { distinct } from '../../core/wording.ts';
import { alignments, view } from '../project/state.ts';
import { draft } from './draft.ts';
import { start } from './start.ts';

export interface Result extends Trial {
  /** The alignment that it was accepted as. */
  alignment?: number;
}

/** Of the present scan and template. They last until either changes, or the project closes. */
export const results = shallowRef<Result[]>([]);
/** Null shows the pose that a run would start from. */
export const shown = shallowRef<Result | null>(null);
/** A run's result so far, which is shown until the user looks at something else. */
export const stage = shallowRef<Stage | null>(null);
export const following = ref(false);
export const criterion = ref<Criterion>('score');

/** Changes whenever the results no longer belong to what is shown. */
export const pairing = computed((last?: unknown[]) => {
  const now = [view.value, draft.value.scan, draft.value.template];
  return last?.every((each, n) => each === now[n]) ? last : now;
});

export function show(result: Result | null): void {
  [shown.value, stage.value, following.value] = [result, null, false];
}

watch(pairing, () => ((results.value = []), show(null)), { flush: 'sync' });

export function isKept(result: Result): boolean {
  return alignments.value.some(({ id }) => id === result.alignment);
}

function transformOf(result: Result | null): Transform {
  const affine = result?.outcome.affine ?? start.value.pose;
  return { fixed: null, moving: null, affine, warps: result?.warps ?? null };
}

/** What is shown: from the template's space to the scan's, and back. */
export const toScan = computed(() => stage.value?.toMoving ?? toMoving(transformOf(shown.value)));
export const toTemplate = computed(() => toFixed(transformOf(shown.value)));
/** False while there is no way back: during a run, and for a warped image. */
export const hasTransform = computed(() => !stage.value && !shown.value?.image);

const hasLandmarks = computed(() => draft.value.landmarks.length > 0);
watch(hasLandmarks, () => criterion.value === 'landmarks' && (criterion.value = 'score'));

/** Best first. */
export const ranked = computed(() => {
  const scored = results.value.map((result) => ({
    result,
    quality: result.outcome.quality,
    verdict: result.outcome.assessment?.verdict,
    landmarkErrorMm:
      hasLandmarks.value && !result.image
        ? landmarkErrors(draft.value.landmarks, pointMapper(toFixed(transformOf(result)))).meanMm
        : undefined,
  }));
  return inOrderOfMerit(scored, criterion.value);
});

export function stepResult(steps: number): void {
  const all = [...ranked.value.map(({ result }) => result), null];
  show(all.at((all.indexOf(shown.value) + steps) % all.length) ?? null);
}

export function discard(result: Result): void {
  results.value = results.value.filter((each) => each !== result);
  if (shown.value === result) show(ranked.value.at(0)?.result ?? null);
}

export function addResult(trial: Result): Result {
  const taken = new Set(results.value.map(({ outcome }) => outcome.title));
  const title = distinct(trial.outcome.title, taken);
  const result = { ...trial, outcome: { ...trial.outcome, title } };
  results.value = [...results.value, result];
  return result;
}
