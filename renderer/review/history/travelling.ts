import { until } from '@vueuse/core';
import { ref } from 'vue';
import { Problem } from '../../../core/problem.ts';
import { call } from '../../api/call.ts';
import { jobs } from '../../api/jobs.ts';
import { allStored, handsOff, showChanges, voxelsArrived } from '../../project/edits.ts';
import { saveView, showLayers } from '../../project/showing.ts';
import { alignments, history, moment, plans, project } from '../../project/state.ts';
import { superseded, surfaces, switching, travelling } from '../../project/state.ts';
import { fetchLabels } from '../../project/voxels.ts';

/** The step that was last asked for while a jump is under way. Null is the present. */
export const destination = ref<number | null>(null);

/** Waits until the store has all that the window shows. */
export async function requireSettled(): Promise<void> {
  await handsOff();
  if (!(await allStored()))
    throw new Problem('Some edits are not stored yet.', 'Retry, or save the project elsewhere.');
}

export function requireNoJob(): void {
  for (const { title } of jobs.values())
    throw new Problem(`"${title}" is still running.`, 'Wait for it, or cancel it.');
}

/** Up to so many steps, patching the voxels and their counts is quicker than reading them anew. */
const NEAR_STEPS = 500;

/** The 3D view and the list of steps wait for a jump's end, so the slices have the machine. */
function painted(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    // A hidden window paints nothing.
    setTimeout(resolve, 500);
  });
}

async function jump(id: string, to: number | null): Promise<void> {
  await voxelsArrived();
  const at = moment.value?.revision ?? history.value.revision;
  const from = Math.abs(at - (to ?? history.value.revision)) <= NEAR_STEPS ? at : null;
  const { state, changes, ...shown } = await call('showMoment', { project: id, from, to });
  const anew = from === null ? state.layers.filter((layer) => layer.kind === 'labels') : [];
  const arrivals = await Promise.all(anew.map(fetchLabels));
  if (project.value?.id !== id) return;
  for (const keep of arrivals) keep();
  moment.value = shown.moment;
  if (!shown.moment) history.value = state.history;
  showChanges(changes);
  [surfaces.value, alignments.value, plans.value] = [state.surfaces, state.alignments, state.plans];
  await showLayers(state.layers);
  await painted();
}

/** Shows the project after a step, or for null as it is now. Of several wishes the last counts. */
export async function travelTo(revision: number | null): Promise<void> {
  await handsOff();
  const id = project.value?.id;
  if (!id || superseded.value || switching.value) return;
  destination.value = revision;
  if (travelling.value) return void (await until(travelling).toBe(false));
  // A job's result would find the project read-only.
  if (!moment.value && revision !== null) requireNoJob();
  void saveView();
  travelling.value = true;
  try {
    await requireSettled();
    for (let reached; reached !== destination.value && project.value?.id === id;)
      await jump(id, (reached = destination.value));
  } finally {
    travelling.value = false;
  }
}
