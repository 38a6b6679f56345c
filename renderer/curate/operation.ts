import { computed, reactive, ref, watch } from 'vue';
import type { Field, OperationInfo } from '../../core/api/operation.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import { call, plain } from '../api/call.ts';
import { cancelJob, runJob } from '../api/jobs.ts';
import { confirmAction, showDialog } from '../common/dialogs.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { requireStored } from '../project/exporting.ts';
import { labelById, labelLayer, operations, project } from '../project/state.ts';
import { flags } from './labels.ts';
import { discardPreview, preview, previewBasis, proposeChanges } from './preview.ts';

export type Parameters = Record<string, NonNullable<Field['fallback']>>;

export const labelOperations = computed(() =>
  operations.value
    .filter(({ id, onLayer }) => onLayer && id.startsWith('labels.'))
    .sort((a, b) => +b.edits - +a.edits),
);
export const chosenId = ref('labels.mirror');
export const operation = computed(() =>
  labelOperations.value.find(({ id }) => id === chosenId.value),
);
export const parameters = reactive<Record<string, Parameters>>({});
export const runningJob = ref<string | null>(null);

function initialParameters({ fields }: OperationInfo): Parameters {
  return Object.fromEntries(
    fields.map((field) => [field.name, plain(field.initial ?? field.fallback ?? '')]),
  );
}

// Ids and midlines belong to one layer.
watch(
  () => [project.value?.id, labelLayer.value?.id, labelOperations.value.length].join(),
  () => labelOperations.value.forEach((each) => (parameters[each.id] = initialParameters(each))),
  { immediate: true },
);

const basis = (): string =>
  JSON.stringify([previewBasis(), chosenId.value, parameters[chosenId.value]]);

watch(
  basis,
  () => {
    discardPreview();
    if (runningJob.value) void cancelJob(runningJob.value);
  },
  { flush: 'sync' },
);

async function confirmSides(values: Parameters): Promise<boolean> {
  const header = labelLayer.value?.header;
  if (values.assumeSides !== false || !header || sidesAreKnown(header)) return true;
  const text = `The header of ${labelLayer.value?.name} says neither where left is nor where the midline lies. Go on only if x grows towards the animal's right, and the midline under "More" is correct.`;
  return (values.assumeSides = await confirmAction(
    'Left and right are unknown',
    text,
    'Assume so',
  ));
}

export async function previewOperation(): Promise<void> {
  const [info, layer] = [operation.value, labelLayer.value];
  if (!info || !layer || !(await confirmSides(parameters[info.id]))) return;
  await requireStored();
  const values = plain(parameters[info.id]);
  if (Array.isArray(values.protect)) {
    const all = new Set([...values.protect, ...flags.locked.value]);
    values.protect = [...all].filter((id) => labelById.value.has(id));
  }
  const before = basis();
  const { report, changes, provenance } = await runJob(info.title, (job) => {
    runningJob.value = job;
    const request = { job, operation: info.id, layer: layer.id, parameters: values };
    return call('runOperation', request).finally(() => {
      if (runningJob.value === job) runningJob.value = null;
    });
  });
  if (basis() !== before) return;
  if (info.edits) proposeChanges(layer, { title: info.title, changes, provenance }, report);
  else void showDialog(ReportDialog, { title: `${info.title} of ${layer.name}`, report });
}

export function previewWith(changed: Parameters): Promise<void> {
  Object.assign(parameters[chosenId.value], changed);
  return previewOperation();
}

export function protect(ids: readonly number[]): Promise<void> {
  const earlier = parameters[chosenId.value].protect;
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
