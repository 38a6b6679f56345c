import { groupLabels, moveLabels, partFrom, ungroup } from '../../../core/hierarchy/arranging.ts';
import type { Arrangement, Tree } from '../../../core/hierarchy/arranging.ts';
import { mergeRegions } from '../../../core/hierarchy/merging.ts';
import { tableChanges } from '../../../core/project/edit.ts';
import type { LabelLayer } from '../../../core/project/layer.ts';
import { showDialog } from '../../common/dialogs.ts';
import { notify } from '../../common/notices.ts';
import { commit, handsOff } from '../../project/edits.ts';
import { acceptNotice } from '../../project/exporting.ts';
import { editable, labelLayer } from '../../project/state.ts';
import { censusOfLayer, labelIds } from '../../project/voxels.ts';
import { clearFlags, flags, proposePatch, startRenaming } from '../labels.ts';
import { revealLabel, setExpanded } from '../tree.ts';
import MoveDialog from './MoveDialog.vue';
import { selection, selectOnly } from './selection.ts';

export function treeOf(layer: LabelLayer): Tree {
  return { table: layer.table, census: censusOfLayer(layer), protectedIds: flags.locked.value };
}

/** No voxel changes, so it is done without a preview. False if it was not done. */
async function rearrange(arrange: (tree: Tree) => Arrangement): Promise<boolean> {
  const asked = labelLayer.value;
  if (!asked || !editable.value || !(await acceptNotice(asked))) return false;
  await handsOff();
  const layer = labelLayer.value;
  if (layer?.id !== asked.id) return false;
  const { title, table, id, lines } = arrange(treeOf(layer));
  commit({ title, changes: tableChanges(layer.id, layer.table, table) });
  if (!layer.table.labels.some((label) => label.id === id)) clearFlags(id);
  selectOnly(id);
  revealLabel(id);
  if (lines.length > 0) notify('info', lines.join(' '));
  return true;
}

export const moveInto = (ids: number[], into: number): Promise<boolean> =>
  rearrange((tree) => moveLabels(tree, ids, into));

export async function moveByDialog(): Promise<void> {
  const [layer, ids] = [labelLayer.value, selection.value];
  const into = layer && (await showDialog<number>(MoveDialog, { tree: treeOf(layer), ids }));
  if (into !== undefined) await moveInto(ids, into);
}

export async function groupSelection(): Promise<void> {
  if (!(await rearrange((tree) => groupLabels(tree, selection.value)))) return;
  setExpanded(selection.value[0], true);
  await startRenaming();
}

export const ungroupActive = (): Promise<boolean> =>
  rearrange((tree) => ungroup(tree, selection.value[0]));

export const divideActiveFrom = (level: number): Promise<boolean> =>
  rearrange((tree) => partFrom(tree, selection.value[0], level));

export async function mergeSelection(): Promise<void> {
  await handsOff();
  const layer = labelLayer.value;
  const ids = layer && labelIds.get(layer.id);
  if (ids) proposePatch(layer, mergeRegions({ ...treeOf(layer), ids }, selection.value));
}
