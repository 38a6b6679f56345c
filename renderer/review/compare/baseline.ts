import { computed, ref, shallowRef, watch } from 'vue';
import type { Baseline } from '../../../core/api/comparing.ts';
import type { Request } from '../../../core/api/contract.ts';
import { call } from '../../api/call.ts';
import { moment, project } from '../../project/state.ts';
import { tabs } from '../tabs.ts';

export type Source = Request<'baseline'>;

/** What the shown project is compared with. */
export const baseline = shallowRef<(Baseline & { source: Source }) | null>(null);
export const loading = ref(false);

/** Changes count from the earlier step to the later, whichever of them is shown. */
export const baselineIsLater = computed(() => {
  const source = baseline.value?.source;
  return !!source && 'revision' in source && source.revision > (moment.value?.revision ?? Infinity);
});

export const direction = computed(() => {
  const title = baseline.value?.title;
  return baselineIsLater.value
    ? `Changes count from what is shown to ${title}, which is later.`
    : `Changes count from ${title} to what is shown.`;
});

let asked: Source | null = null;

export function stopComparing(): void {
  [asked, baseline.value, loading.value] = [null, null, false];
}

export function adopt(answer: Baseline, source: Source): void {
  stopComparing();
  [baseline.value, tabs.controls] = [{ ...answer, source }, 'Compare'];
}

export async function compareWith(source: Source): Promise<void> {
  [asked, loading.value, tabs.controls] = [source, true, 'Compare'];
  try {
    const answer = await call('baseline', source);
    if (asked === source) adopt(answer, source);
  } finally {
    if (asked === source) loading.value = false;
  }
}

export function compareWithRevision(revision: number): Promise<void> {
  return compareWith({ revision });
}

watch(() => project.value?.id, stopComparing);
