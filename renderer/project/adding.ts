import { Problem } from '../../core/problem.ts';
import type { Change, Edit } from '../../core/project/edit.ts';
import type { Layer } from '../../core/project/layer.ts';
import { commit, handsOff } from './edits.ts';
import { showLayers } from './showing.ts';
import { editable, layers } from './state.ts';

/** Makes layers present that a job has stored as absent: one undo step, with any other changes. */
export async function commitLayers(added: Layer[], edit: Edit): Promise<void> {
  await handsOff();
  if (!editable.value) {
    throw new Problem(`"${edit.title}" was not done, as the project cannot be edited just now.`);
  }
  const presences = added.map(({ id }): Change => ({ kind: 'presence', layer: id, present: true }));
  commit({ ...edit, changes: [...presences, ...edit.changes] });
  void showLayers([...layers.value, ...added]);
}
