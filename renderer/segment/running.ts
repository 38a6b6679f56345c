import { computed, ref, watch } from 'vue';
import { CANCELLED } from '../../core/api/contract.ts';
import { messageOf } from '../../core/problem.ts';
import type { EditChoice } from '../../core/segmenting/record.ts';
import { call, plain } from '../api/call.ts';
import { jobs, runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { showSteps } from '../curate/labels.ts';
import { handsOff, voxelsArrived } from '../project/edits.ts';
import { requireStored } from '../project/exporting.ts';
import { project, view } from '../project/state.ts';
import { labelIds, voxelRevision } from '../project/voxels.ts';
import { accept, type Start } from './accepting.ts';
import EditsDialog from './EditsDialog.vue';
import { alignment, chooseScan, due, isEdited, results, scan, setup } from './state.ts';

export const running = ref(false);
export const runningJob = ref('');
export const progress = computed(() => jobs.get(runningJob.value));

/** Why the last run was refused, or stopped short. It stays until the next. */
export const refusal = ref('');
watch([() => project.value?.id, () => scan.value?.id], () => (refusal.value = ''));

function refuse(message: string): void {
  refusal.value = message;
  if (!showSteps.value || view.value.workspace !== 'Curate') notify('error', message);
}

/** Null if the user gives up. */
async function begin(): Promise<Start | null> {
  await handsOff();
  await voxelsArrived();
  // The marks would else follow the last stroke a moment later.
  voxelRevision.value++;
  const outgoing = results.value.filter(({ segment }) => due.value.includes(segment.stage));
  const edited = outgoing.filter(isEdited);
  const edits =
    edited.length > 0 ? await showDialog<Record<string, EditChoice>>(EditsDialog, { edited }) : {};
  if (!edits) return null;
  await requireStored();
  const voxels = outgoing.flatMap(({ id }) => {
    const ids = labelIds.get(id);
    return ids ? [[id, ids.slice()] as const] : [];
  });
  const title = `Segment ${scan.value?.name}${results.value.length > 0 ? ' again' : ''}`;
  return { title, setup: plain(setup.value), edits, voxels: new Map(voxels) };
}

/** Runs the stages that are missing or out of date. */
export async function runDue(): Promise<void> {
  if (running.value) return;
  // A value that is still being typed belongs to this run.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  [running.value, refusal.value] = [true, ''];
  try {
    const start = await begin();
    if (!start) return;
    const request = { setup: start.setup, edits: start.edits, stages: due.value };
    const made = await runJob('Segmenting', (job) => {
      runningJob.value = job;
      return call('segment', { job, ...request, alignment: alignment.value?.id ?? 0 });
    });
    await accept(made, start);
    chooseScan(start.setup.scan);
    if (made.failure) refuse(made.failure);
    else if (!showSteps.value || view.value.workspace !== 'Curate')
      notify('info', "The segmentation is ready, under Segment in Curate's left panel.");
  } catch (error) {
    if (!messageOf(error).endsWith(CANCELLED)) refuse(messageOf(error));
  } finally {
    running.value = false;
  }
}
