import { computed, ref, shallowRef } from 'vue';
import { frameIn } from '../../core/planning/frames.ts';
import type { FrameId, Plan } from '../../core/planning/plan.ts';
import { editable, plans, view } from '../project/state.ts';

export const settings = computed(() => view.value.plan);

export const stored = computed(
  () => plans.value.find(({ id }) => id === settings.value.plan) ?? plans.value.at(-1),
);

/** The plan as a drag has it. It becomes an edit on release. */
export const draft = shallowRef<Plan | null>(null);
export const plan = computed(() => draft.value ?? stored.value);

const chosenId = computed(() => {
  const all = plan.value?.trajectories ?? [];
  return (all.find(({ id }) => id === settings.value.trajectory) ?? all.at(-1))?.id;
});
const chosenIn = (from?: Plan): Plan['trajectories'][number] | undefined =>
  from?.trajectories.find(({ id }) => id === chosenId.value);

export const trajectory = computed(() => chosenIn(plan.value));
export const storedTrajectory = computed(() => chosenIn(stored.value));

export const chamber = computed(() =>
  stored.value?.chambers.find((each) => each.trajectory === chosenId.value),
);

/** A plan that cannot be edited can still be read in any frame. */
export const readersFrame = ref<FrameId>();
export const frame = computed(
  () => stored.value && frameIn(stored.value, editable.value ? undefined : readersFrame.value),
);

/** It follows the name of whatever is measured on the skull. */
export const estimateNote = computed(() => (stored.value?.skull?.estimate ? ', estimated' : ''));
