import { computed, ref, shallowRef } from 'vue';
import type { Report } from '../../../core/api/operation.ts';
import { messageOf } from '../../../core/problem.ts';
import { call } from '../../api/call.ts';
import { cancelJob, runJob } from '../../api/jobs.ts';
import { editCount, handsOff } from '../../project/edits.ts';
import { requireStored } from '../../project/exporting.ts';
import { labelLayer, project } from '../../project/state.ts';
import { forms, operationOf } from '../form.ts';
import { confirmResampling, layersFor } from '../inputs.ts';
import { parametersFor } from '../parameters.ts';

export const checking = computed(() => operationOf('labels.check'));
/** The findings are shown in place of the label tree. */
export const showFindings = ref(false);

const subject = computed(() => `${project.value?.id} ${labelLayer.value?.id}`);
const request = computed(() => {
  const [info, layer] = [checking.value, labelLayer.value];
  if (!info || !layer) return null;
  const inputs = { tissue: layersFor(info, info.inputs[1]).map(({ id }) => id) };
  return { operation: info.id, layer: layer.id, parameters: parametersFor(info, layer), inputs };
});
/** All that the findings depend on. */
export const basis = computed(() =>
  JSON.stringify([subject.value, editCount.value, request.value]),
);

const last = shallowRef<{ subject: string; basis: string; report: Report } | null>(null);
/** The last one of this layer. It stays in sight while the next is made. */
export const report = computed(() =>
  last.value?.subject === subject.value ? last.value.report : null,
);
export const isCurrent = computed(() => last.value?.basis === basis.value);

let running: string | null = null;

export function stopCheck(): void {
  if (running) void cancelJob(running);
  running = null;
}

/** A check that fails gives a report without findings, which says why. */
export async function runCheck(): Promise<void> {
  const [info, layer] = [checking.value, labelLayer.value];
  if (!info || !layer) return;
  if (!(await confirmResampling(info, layer))) forms[info.id].layers.tissue = [];
  await handsOff();
  const [asked, state] = [request.value, { subject: subject.value, basis: basis.value }];
  if (!asked || isCurrent.value) return;
  let own: string | null = null;
  const result = await requireStored()
    .then(() =>
      runJob('Checking', (job) => {
        stopCheck();
        running = own = job;
        return call('runOperation', { job, ...asked });
      }),
    )
    .catch((error: unknown) => ({ report: { lines: [], warnings: [messageOf(error)] } }));
  if (own !== null && running !== own) return;
  running = null;
  last.value = { ...state, report: result.report };
}

export function checkAgain(): Promise<void> {
  last.value = null;
  return runCheck();
}
