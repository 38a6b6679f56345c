import { computed, ref, shallowRef, watch } from 'vue';
import { keyOf, type Remark, type Subject } from '../../../core/review/remark.ts';
import { standingOf, type Standing } from '../../../core/review/statuses.ts';
import { itemFor, itemsOf, type Contents, type Item } from '../../../core/review/subjects.ts';
import { threadsOf } from '../../../core/review/threads.ts';
import { call, reviewFile } from '../../api/call.ts';
import { storedTrajectory, stored as storedPlan } from '../../plan/state.ts';
import { activeLabel, editable, labelLayer, labelLayers } from '../../project/state.ts';
import { moment, plans, project, view } from '../../project/state.ts';
import { censusOfLayer, labelIds } from '../../project/voxels.ts';

export const remarks = shallowRef<Remark[]>([]);
/** The thread that is shown, or "new" while one is being written. */
export const chosen = shallowRef<{ id: string } | 'new' | null>(null);
/** Statuses and new threads go to the Plan workspace's trajectory, and not to the active label. */
export const onTrajectory = ref(false);
export const showPins = ref(true);

export async function loadRemarks(): Promise<void> {
  const asked = project.value;
  const events = asked ? await call('remarks', {}) : [];
  if (project.value === asked) remarks.value = events;
}

watch(project, () => {
  [remarks.value, chosen.value, onTrajectory.value] = [[], null, false];
  return loadRemarks();
});
watch(
  [() => labelLayer.value?.id, () => activeLabel.value?.id],
  () => (onTrajectory.value = false),
  {
    flush: 'sync',
  },
);

/** Why no remark can be added, or null if one can. */
export const refusal = computed(() => {
  if (reviewFile || editable.value) return null;
  if (moment.value)
    return 'No remark can be added to an earlier moment. Return to the present first.';
  return `No remark can be added, as the project is read-only. ${project.value?.readOnly ?? ''}`;
});

export const threads = computed(() => threadsOf(remarks.value));
export const thread = computed(() => {
  const id = chosen.value !== 'new' && chosen.value?.id;
  return threads.value.find(({ start }) => start.id === id);
});

const contents = computed((): Contents => ({
  layers: labelLayers.value.toReversed(),
  plans: plans.value,
  censusOf: (layer) => (labelIds.has(layer.id) ? censusOfLayer(layer) : null),
}));

export type Entry = Item & Standing & { key: string };

function entryOf(item: Item): Entry {
  return { ...item, ...standingOf(remarks.value, item), key: keyOf(item.subject) };
}

export function entryFor(subject: Subject | null): Entry | null {
  const item = subject && itemFor(contents.value, subject);
  return item && entryOf(item);
}

export function structureEntry(label?: number, layer = labelLayer.value?.id): Entry | null {
  return label && layer ? entryFor({ kind: 'structure', layer, label, name: '' }) : null;
}

/** Of the plan that is shown. */
export function trajectoryEntry(trajectory?: string): Entry | null {
  const plan = storedPlan.value?.id;
  return plan && trajectory ? entryFor({ kind: 'trajectory', plan, trajectory, name: '' }) : null;
}

const items = computed(() => itemsOf(contents.value));
export const entries = computed(() => items.value.map(entryOf));

/** What a status is given to. */
export const focused = computed(() =>
  onTrajectory.value || view.value.workspace === 'Plan'
    ? trajectoryEntry(storedTrajectory.value?.id)
    : structureEntry(activeLabel.value?.id),
);

export function nameOf(subject: Subject): string {
  const gone = reviewFile ? 'not in this file' : 'deleted';
  return itemFor(contents.value, subject)?.subject.name ?? `${subject.name} (${gone})`;
}
