import { ref } from 'vue';
import type { Layer } from '../../core/project/layer.ts';
import { counted } from '../../core/wording.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { confirmAction } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { commitLayers } from '../project/adding.ts';
import { requireStored } from '../project/exporting.ts';
import { openFiles } from '../project/opening.ts';
import { alignments, layers, selectLayer, version, view, viewOf } from '../project/state.ts';
import { carried, scan } from './draft.ts';
import { leaveFor } from './entering.ts';
import { outlined } from './inspecting.ts';
import { shown, type Result } from './results.ts';

export const accepting = ref(false);

/** Layers of other spaces would lie over these in the wrong place. */
export function showOnly(wanted: readonly (Layer | undefined)[]): void {
  for (const layer of layers.value) viewOf(layer).visible = wanted.some((w) => w?.id === layer.id);
}

function confirmFailed({ outcome: { assessment } }: Result): Promise<boolean> | boolean {
  if (assessment?.verdict !== 'failed') return true;
  const text = [...assessment.reasons, 'Labels carried by it will lie in the wrong place.'];
  return confirmAction('This alignment failed', text.join('\n\n'), 'Accept it anyway');
}

async function keep(result: Result): Promise<void> {
  const [sources, subject, { outcome, warps }] = [carried.value, scan.value, result];
  await requireStored();
  const { layers: added, alignment } = await runJob('Carrying labels', (job) =>
    call('acceptResult', { job, outcome, warps, carried: sources.map(({ id }) => id) }),
  );
  const { names, setup, id } = alignment;
  const inputsOf = Object.fromEntries(added.map(({ id }, n) => [id, { layer: [sources[n].id] }]));
  await commitLayers(added, {
    title: `Align ${names.scan} to ${names.template}`,
    changes: [{ kind: 'alignment', layer: setup.scan, alignment: id, present: true }],
    provenance: {
      operation: 'align',
      parameters: setup.settings,
      version: version.value,
      inputsOf,
    },
  });
  result.alignment = id;
  alignments.value = [...alignments.value, alignment];
  if (added.length === 0) return notify('info', 'The transform is kept in the project.');
  const detail = (layer: Layer): number =>
    layer.kind === 'labels' ? layer.table.labels.length : 0;
  const looked = added[sources.findIndex((source) => source.id === outlined.value)] as
    Layer | undefined;
  const first = looked ?? added.toSorted((a, b) => detail(b) - detail(a))[0];
  showOnly([subject, first]);
  selectLayer(first);
  if (view.value.workspace === 'Align') leaveFor('Curate');
  notify(
    'info',
    `Added ${counted(added.length, 'layer')} on the grid of ${names.scan}, and kept the transform. Undo takes it all back.`,
  );
}

export async function acceptShown(): Promise<void> {
  const result = shown.value;
  if (!result || accepting.value || !(await confirmFailed(result))) return;
  if (result.image) return openFiles({ paths: [result.image.path], uploads: [], as: 'image' });
  accepting.value = true;
  await keep(result).finally(() => (accepting.value = false));
}
