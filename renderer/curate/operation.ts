import { computed, ref, watch } from 'vue';
import type { Proposal } from '../../core/api/contract.ts';
import { previews, tabulates, type OperationInfo } from '../../core/api/operation.ts';
import { messageOf } from '../../core/problem.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { call, plain } from '../api/call.ts';
import { cancelJob, runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { commitLayers } from '../project/adding.ts';
import { handsOff } from '../project/edits.ts';
import { requireStored } from '../project/exporting.ts';
import { activeLabel, labelLayer, selectLayer, viewOf } from '../project/state.ts';
import { forms, holderOf, operationOf, toolOf, type Parameters, type Value } from './form.ts';
import { awaitsResampling, confirmResampling, layerIds } from './inputs.ts';
import { needsLabel, parametersFor } from './parameters.ts';
import { measuredLayer, measurement, showMeasurement } from './tabulating.ts';
import { discardPreview, preview, previewBasis, proposeChanges, proposeLayer } from './preview.ts';
import { isQuick, runInPage, workpieceFor } from './quick.ts';
import { showShares } from './shares.ts';
import { confirmSides } from './rules.ts';

export const chosenId = ref('labels.mirror');
export const operation = computed(() => operationOf(chosenId.value));
export const runningJob = ref<string | null>(null);

function levelFor(info: OperationInfo, layer: LabelLayer): number | undefined {
  return (tabulates(info) && viewOf(layer).level) || undefined;
}

/** All that the chosen operation's result depends on, besides the voxels. */
function settings(): string {
  const [info, layer] = [operation.value, labelLayer.value];
  if (!info || !layer) return '';
  return JSON.stringify([
    info.id,
    parametersFor(info, layer),
    layerIds(info),
    levelFor(info, layer),
  ]);
}

/** False if it is no tool, or would hold up the page. */
function previewInPage(info: OperationInfo, layer: LabelLayer, values: Parameters): boolean {
  const tool = toolOf(info);
  const piece = tool && workpieceFor(info, layer);
  if (!piece || !isQuick(tool, piece, values)) return false;
  const { edit, report } = runInPage(tool, layer, piece, values);
  proposeChanges(layer, edit, report);
  return true;
}

const isPreviewed = (id: string): boolean => preview.value?.edit.provenance?.operation === id;

/** A quick tool's preview follows its settings. Any other is discarded. */
function follow(): void {
  const [info, layer] = [operation.value, labelLayer.value];
  const live = info && layer && isPreviewed(info.id) && !awaitsResampling(info, layer);
  try {
    if (!live || !previewInPage(info, layer, parametersFor(info, layer))) discardPreview();
  } catch (error) {
    discardPreview();
    notify('info', messageOf(error));
  }
}

let previewed = '';
watch(settings, (now) => preview.value && now !== previewed && ((previewed = now), follow()));
watch(
  () => previewBasis() + settings(),
  () => runningJob.value && void cancelJob(runningJob.value),
  { flush: 'sync' },
);

/** Runs an operation on a layer in a job. Null if the layer or the settings have changed since. */
export async function runInJob(
  info: OperationInfo,
  layer: LabelLayer,
  parameters: Parameters,
  { inputs, extras } = { inputs: layerIds(info), extras: plain(forms[info.id].extras) },
): Promise<Proposal | null> {
  await requireStored();
  const before = previewBasis() + settings();
  const level = levelFor(info, layer);
  const proposal = await runJob(info.title, (job) => {
    runningJob.value = job;
    const request = { job, operation: info.id, layer: layer.id, parameters, inputs, extras, level };
    return call('runOperation', { ...request, hold: previews(info) && !info.edits }).finally(() => {
      if (runningJob.value === job) runningJob.value = null;
    });
  });
  return previewBasis() + settings() === before ? proposal : null;
}

/** Asks what must be asked before an operation runs. */
export async function mayRun(info: OperationInfo, layer: LabelLayer): Promise<boolean> {
  if (needsLabel(info) && !activeLabel.value) {
    notify('info', 'Choose a label in the list first.');
    return false;
  }
  const usesSides = !toolOf(info) && info.fields.some(({ name }) => name === 'assumeSides');
  return (!usesSides || (await confirmSides(layer))) && confirmResampling(info, layer);
}

export async function previewOperation(): Promise<void> {
  await handsOff();
  const [info, layer] = [operation.value, labelLayer.value];
  if (!info || !layer || !(await mayRun(info, layer))) return;
  const values = parametersFor(info, layer);
  previewed = settings();
  if (previewInPage(info, layer, values)) return;
  discardPreview();
  const [inputs, extras] = [layerIds(info), plain(forms[info.id].extras)];
  const proposal = await runInJob(info, layer, values);
  if (!proposal) return;
  const { report, changes, added, held, provenance } = proposal;
  if (held) return proposeLayer(layer, { title: info.title, changes, provenance }, report, held);
  if (info.edits) return proposeChanges(layer, { title: info.title, changes, provenance }, report);
  if (added.length > 0) await commitLayers(added, { title: info.title, changes: [], provenance });
  showShares(info, extras, added);
  if (tabulates(info))
    showMeasurement({ info, layer: layer.id, parameters: values, inputs, report });
  else void showDialog(ReportDialog, { title: `${info.title} of ${layer.name}`, report });
}

/** Takes the table below the slices anew, from the same layers. */
export async function measureAgain(changed: Record<string, Value> = {}): Promise<void> {
  await handsOff();
  const [last, layer] = [measurement.value, measuredLayer.value];
  if (!last || !layer) return;
  selectLayer(layer);
  for (const [name, value] of Object.entries(changed)) holderOf(last.info, name)[name] = value;
  const parameters = { ...last.parameters, ...changed };
  const proposal = await runInJob(last.info, layer, parameters, {
    inputs: last.inputs,
    extras: [],
  });
  if (proposal) showMeasurement({ ...last, parameters, report: proposal.report });
}

export function previewWith(changed: Record<string, Value>): Promise<void> {
  for (const [name, value] of Object.entries(changed)) {
    if (operation.value) holderOf(operation.value, name)[name] = value;
  }
  return previewOperation();
}

export function protect(ids: readonly number[]): Promise<void> {
  const earlier = forms[chosenId.value].values.protect;
  return previewWith({ protect: [...(Array.isArray(earlier) ? earlier : []), ...ids] });
}

/** Protecting a structure can harm its neighbour, so this goes on until none is harmed. */
export async function protectAll(): Promise<void> {
  const done = new Set<number>();
  for (;;) {
    const ids = (preview.value?.report.harmed ?? [])
      .map(({ id }) => id)
      .filter((id) => !done.has(id));
    if (ids.length === 0) return;
    for (const id of ids) done.add(id);
    await protect(ids);
  }
}
