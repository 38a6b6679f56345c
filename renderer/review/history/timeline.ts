import { computed, shallowRef, watch } from 'vue';
import type { Sitting, Version } from '../../../core/history/timeline.ts';
import { call } from '../../api/call.ts';
import { notify } from '../../common/notices.ts';
import { moment, project, travelling } from '../../project/state.ts';
import { destination, travelTo } from './travelling.ts';

/** Oldest first. */
export const sittings = shallowRef<Sitting[]>([]);
export const versions = shallowRef<Version[]>([]);

export const firstStep = computed(() => sittings.value.at(0)?.first ?? 0);
export const lastStep = computed(() => sittings.value.at(-1)?.last ?? 0);

/** The step that is shown, or is about to be. */
export const currentStep = computed(
  () => (travelling.value ? destination.value : moment.value?.revision) ?? lastStep.value,
);

export function versionAt(step: number): Version | undefined {
  return versions.value.find(({ revision }) => revision === step);
}

/** Only the last sitting can have grown, so the others are not read again. */
export async function refreshTimeline(): Promise<void> {
  const [id, from] = [project.value?.id, sittings.value.at(-1)?.first ?? 0];
  const [tail, named] = await Promise.all([call('sittings', { from }), call('versions', {})]);
  if (project.value?.id !== id) return;
  sittings.value = [...sittings.value.filter(({ first }) => first < from), ...tail];
  versions.value = named;
}

/** The last step is the present, where the project can be edited. */
export function showStep(step: number): Promise<void> {
  return travelTo(step >= lastStep.value ? null : Math.max(firstStep.value, Math.round(step)));
}

/** A number can be typed before the timeline has been read, and can lie outside it. */
export async function showTypedStep(step: number): Promise<void> {
  if (step >= lastStep.value) await refreshTimeline();
  const [first, last] = [firstStep.value, lastStep.value];
  if (step < first || step > last)
    notify('warning', `There is no step ${step}. The steps run from ${first} to ${last}.`);
  await showStep(step);
}

watch(
  () => project.value?.id,
  () => ([sittings.value, versions.value] = [[], []]),
  { flush: 'sync' },
);
