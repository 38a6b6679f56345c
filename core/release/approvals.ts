import type { Census } from '../labels/census.ts';
import { lineage } from '../labels/hierarchy.ts';
import { labelsById } from '../labels/table.ts';
import type { LabelLayer } from '../project/layer.ts';
import type { Remark } from '../review/remark.ts';
import { standingOf, type State } from '../review/statuses.ts';
import { itemFor } from '../review/subjects.ts';
import { counted, listed } from '../wording.ts';

/** Warns of a layer's structures that are not approved, if any of them was ever given a status. */
export function approvalWarnings(
  events: readonly Remark[],
  layer: LabelLayer,
  takeCensus: () => Census | null,
): string[] {
  const isOfLayer = (event: Remark): boolean =>
    event.kind === 'status' && 'layer' in event.subject && event.subject.layer === layer.id;
  const census = events.some(isOfLayer) ? takeCensus() : null;
  if (!census) return [];
  const contents = { layers: [layer], plans: [], censusOf: () => census };
  const stateOf = (label: number): State => {
    const item = itemFor(contents, { kind: 'structure', layer: layer.id, label, name: '' });
    return item ? standingOf(events, item).state : 'not started';
  };
  const byId = labelsById(layer.table);
  const names = [...census].flatMap(([id, { voxels }]) => {
    const line = lineage(byId, id).toReversed();
    // A part without a status of its own has its group's.
    const state = line.map((label) => stateOf(label.id)).find((each) => each !== 'not started');
    return voxels === 0 || state === 'approved' ? [] : line[0].name;
  });
  if (names.length === 0) return [];
  const count = counted(names.length, 'structure');
  return [`${layer.name} has ${count} without approval: ${listed(names.sort())}.`];
}
