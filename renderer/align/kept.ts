import { computed, ref, watch } from 'vue';
import type { Request } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import type { Alignment } from '../../core/project/alignment.ts';
import { transformFolderName } from '../../core/project/naming.ts';
import { call, plain } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { commit } from '../project/edits.ts';
import { replacingIfConfirmed, requireStored } from '../project/exporting.ts';
import { showFrame } from '../project/showing.ts';
import { alignments, layers, version, viewOf } from '../project/state.ts';
import { commitLayers } from '../project/adding.ts';
import CarryDialog from './CarryDialog.vue';
import { draft, layerById, liesOn, mayDropLandmarks, scan, setTemplate } from './draft.ts';
import { isOfPair, showKept } from './entering.ts';
import { shown } from './results.ts';

export type Carrying = Omit<Request<'carryLayer'>, 'job' | 'alignment'>;

const chosenId = ref(0);
watch([shown, alignments], ([result]) => (chosenId.value = result?.alignment ?? chosenId.value));

/** The kept alignment that carrying and exporting use. */
export const chosen = computed(
  () => alignments.value.find(({ id }) => id === chosenId.value) ?? alignments.value.at(-1),
);

/** Shows it, and fills the form as it was when it ran. */
export async function inspect(alignment: Alignment): Promise<void> {
  const { id, setup, names } = alignment;
  chosenId.value = id;
  const gone = (['scan', 'template'] as const).find((which) => !layerById(setup[which]));
  if (gone) {
    throw new Problem(
      `${names[gone]} has been removed, so this alignment cannot be shown.`,
      'It can still carry layers and be exported.',
    );
  }
  const isKept = (pair: object): boolean =>
    setup.landmarks.some((each) => JSON.stringify(each) === JSON.stringify(pair));
  if (draft.value.landmarks.every(isKept) || (await mayDropLandmarks())) {
    if (draft.value.template !== setup.template) setTemplate(setup.template);
    Object.assign(draft.value, plain(setup), { base: null });
  }
  if (!isOfPair(alignment) || !scan.value) return;
  await Promise.all([showFrame(scan.value, setup.frame), showKept(alignment)]);
}

export async function carryWith(alignment: Alignment, jacobian: boolean): Promise<void> {
  const choice = await showDialog<Carrying>(CarryDialog, { alignment, jacobian });
  if (!choice) return;
  await requireStored();
  const request = { ...choice, alignment: alignment.id };
  const added = await runJob(jacobian ? 'Measuring the warp' : 'Carrying', (job) =>
    call(jacobian ? 'jacobianLayer' : 'carryLayer', { job, ...request }),
  );
  const [layer] = added;
  const parameters = jacobian ? { alignment: alignment.id, onto: choice.onto } : request;
  const provenance = {
    operation: jacobian ? 'jacobian' : 'apply',
    parameters,
    version: version.value,
  };
  await commitLayers(added, { title: `Add ${layer.name}`, changes: [], provenance });
  // Layers of the other space would lie over it in the wrong place.
  const other = choice.onto === 'scan' ? alignment.fixed : alignment.moving;
  for (const each of layers.value)
    if (liesOn(each, other) && !liesOn(each, layer)) viewOf(each).visible = false;
  if (jacobian)
    Object.assign(viewOf(layer), { colourMap: 'Blue to red', range: [0.5, 1.5], opacity: 0.6 });
  notify('info', `Added ${layer.name}. Curate shows it.`);
}

export async function exportAlignment({ id, names }: Alignment): Promise<void> {
  const [path] = await choosePaths('transform', transformFolderName(id, names));
  if (!path) return;
  const result = await replacingIfConfirmed((job, replace) =>
    call('exportAlignment', { job, alignment: id, path, replace }),
  );
  if (result) notify('info', `Exported ${path}. "earbar apply" takes that folder.`);
}

export function removeAlignment({ id, setup, names }: Alignment): void {
  commit({
    title: `Remove the alignment of ${names.scan}`,
    changes: [{ kind: 'alignment', layer: setup.scan, alignment: id, present: false }],
  });
  notify('info', 'Removed the alignment, but not its layers. Undo brings it back.');
}
