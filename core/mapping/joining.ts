import { defaultName, freeId, labelsById, mergeLabels } from '../labels/table.ts';
import type { LabelTable } from '../labels/table.ts';
import { idsIn, tableOfAll, type VertexLabels } from '../mesh/vertex-data.ts';

export interface JoinedLabels {
  table: LabelTable;
  /** Each hemisphere's first map, in the ids of `table`. */
  ids: Uint32Array[];
  /** The second hemisphere's ids that changed, from and to. */
  renumbered: Map<number, number>;
}

/** One table for one or two hemispheres. An id that both use under different names becomes two. */
export function joinLabels([first, second]: readonly VertexLabels[]): JoinedLabels {
  const [own, renumbered] = [tableOfAll(first), new Map<number, number>()];
  if (!second) return { table: own, ids: [first.maps[0].values], renumbered };
  const [known, other] = [labelsById(own), tableOfAll(second)];
  const [usedFirst, usedSecond] = [first, second].map(({ maps }) => new Set(idsIn(maps)));
  let table = mergeLabels(other, own.labels);
  for (const label of other.labels) {
    const { id, name } = label;
    const earlier = known.get(id)?.name ?? name;
    if (!usedSecond.has(id) || name === earlier || name === defaultName(id)) continue;
    if (usedFirst.has(id) && earlier !== defaultName(id)) renumbered.set(id, freeId(table));
    table = mergeLabels(table, [{ ...label, id: renumbered.get(id) ?? id }]);
  }
  const ids = [first.maps[0].values, second.maps[0].values.map((id) => renumbered.get(id) ?? id)];
  return { table, ids, renumbered };
}
