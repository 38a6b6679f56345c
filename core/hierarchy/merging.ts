import type { LabelArray } from '../labels/atlas.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { changedVoxels, clearingPatch, type Patch } from '../labels/patch.ts';
import { Problem } from '../problem.ts';
import { counted } from '../wording.ts';
import { consequences, outermost, requireUnlocked } from './arranging.ts';
import type { Arrangement, Tree } from './arranging.ts';

/** Makes one region of labels and all their parts. It keeps the first one's id, name and place. */
export function mergeRegions(
  tree: Tree & { ids: LabelArray },
  merged: readonly number[],
): Arrangement & { patch: Patch } {
  const [{ id, name }] = outermost(tree.table, merged);
  const gone = withDescendants(tree.table, merged);
  requireUnlocked(tree, gone);
  gone.delete(id);
  if (gone.size === 0) {
    throw new Problem(`There is nothing to merge with ${name}.`, 'Choose two labels, or a group.');
  }
  const patch = clearingPatch(tree.ids, gone).map((value, n) => (n % 4 === 3 ? id : value));
  const table = { ...tree.table, labels: tree.table.labels.filter((each) => !gone.has(each.id)) };
  const lines = [
    `Removes ${counted(gone.size, 'label')}, and gives ${counted(changedVoxels(patch), 'voxel')} to ${name}.`,
    ...consequences(tree, table, id),
  ];
  return { title: `Merge into ${name}`, id, table, patch, lines };
}
