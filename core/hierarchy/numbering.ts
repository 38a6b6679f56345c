import { newLabelArray, type Atlas } from '../labels/atlas.ts';
import { depthFirst } from '../labels/hierarchy.ts';
import { fillRuns, runsOf } from '../labels/runs.ts';

/** The atlas with ids from 1, each group followed by its parts, as CHARM numbers them. */
export function renumbered({ grid, header, ids, table }: Atlas): Atlas {
  const order = depthFirst(table);
  const places = new Map(order.map(({ id }, n) => [id, n + 1]));
  const newId = (id: number): number => places.get(id) ?? 0;
  const labels = order.map((each) => ({ ...each, id: newId(each.id), parent: newId(each.parent) }));
  const runs = runsOf(ids, ids.length);
  const voxels = newLabelArray(ids.length, labels.length);
  fillRuns(voxels, { ...runs, ids: runs.ids.map(newId) });
  return { grid, header, ids: voxels, table: { ...table, labels } };
}
