import { until } from '@vueuse/core';
import type { StructureToRestore } from '../../../core/api/history.ts';
import { describeSummary } from '../../../core/history/summary.ts';
import { Problem } from '../../../core/problem.ts';
import { call, plain } from '../../api/call.ts';
import { showDialog } from '../../common/dialogs.ts';
import { notify } from '../../common/notices.ts';
import { commit, unstored } from '../../project/edits.ts';
import { editable, labelLayer, moment, project, viewOf } from '../../project/state.ts';
import RestoreDialog from './RestoreDialog.vue';
import StructureDialog from './StructureDialog.vue';
import { travelTo } from './travelling.ts';

/** The moment on the screen is the preview. The edit is then stored like any other. */
export async function restore(structure?: StructureToRestore): Promise<void> {
  const [id, revision] = [project.value?.id, moment.value?.revision];
  if (!id || !revision) return;
  const restoring = await call('proposeRestoring', { project: id, revision, structure });
  const { edit, summary, warnings } = restoring;
  if (edit.changes.length === 0) {
    const same = `${structure ? 'The structure' : 'The project'} is now as it was then.`;
    return notify('info', warnings[0] ?? `${same} There is nothing to restore.`);
  }
  if (!(await showDialog<boolean>(RestoreDialog, { restoring }))) return;
  await travelTo(null);
  if (!editable.value || project.value?.id !== id)
    throw new Problem(`"${edit.title}" was not done, as the project cannot be edited just now.`);
  commit(edit);
  notify('info', `${edit.title}: ${describeSummary(summary)}. Undo takes it back.`);
  if (!edit.changes.some((change) => 'present' in change && change.present)) return;
  // What comes back is read from the store, which must have the edit first.
  await until(unstored).toBe(0);
  if (project.value?.id === id && !moment.value) await travelTo(null);
}

export async function restoreStructure(): Promise<void> {
  const layer = labelLayer.value;
  const id = layer && (await showDialog<number>(StructureDialog, { layer }));
  if (layer && id) await restore({ layer: layer.id, id, locked: plain(viewOf(layer).locked) });
}
