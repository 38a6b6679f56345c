import { ref, shallowRef, watch } from 'vue';
import type { Baseline } from '../../../core/api/comparing.ts';
import type { Request } from '../../../core/api/contract.ts';
import { call } from '../../api/call.ts';
import { project } from '../../project/state.ts';
import { tabs } from '../tabs.ts';

export type Source = Request<'baseline'>;

/** What the shown project is compared with. */
export const baseline = shallowRef<(Baseline & { source: Source }) | null>(null);
export const loading = ref(false);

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
