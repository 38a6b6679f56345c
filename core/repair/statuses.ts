import { hashOf } from '../hash.ts';
import type { Atlas } from '../labels/atlas.ts';
import { censusOf } from '../labels/census.ts';
import type { LabelLayer } from '../project/layer.ts';
import type { Remark } from '../review/remark.ts';
import { itemsOf } from '../review/subjects.ts';

/** The new mark for each old one. */
export type Marks = Record<string, string>;

/**
 * Marks go by voxel indices, which a crop, a pad or a reorientation changes. After one, a structure
 * that has as many voxels as before has the same ones.
 */
export function marksAfterCopying(layer: LabelLayer, before: Atlas, after: Atlas): Marks {
  const [had, has] = [before, after].map(({ grid, ids }) => {
    const census = censusOf(grid, ids);
    return itemsOf({ layers: [layer], plans: [], censusOf: () => census }).map(
      (item) => item.mark() ?? '',
    );
  });
  return Object.fromEntries(
    had.flatMap((mark, n) => (parseInt(mark) === parseInt(has[n]) ? [[mark, has[n]]] : [])),
  );
}

/** The statuses of a layer's structures, for the layer that replaces it. A flip voids an approval. */
export function inheritedStatuses(
  events: readonly Remark[],
  [old, heir]: [number, number],
  isFlip: boolean,
  marks: Marks = {},
): Remark[] {
  const renewed = new Map(Object.entries(marks));
  const renamed = (id: string): string => `${id.slice(0, 36)}-${hashOf(id).toString(36)}-${heir}`;
  return events.flatMap((event) => {
    if (event.kind !== 'status' || event.subject.kind !== 'structure') return [];
    if (event.subject.layer !== old) return [];
    return {
      ...event,
      id: renamed(event.id),
      subject: { ...event.subject, layer: heir },
      replaces: event.replaces.map(renamed),
      mark: isFlip ? 'flipped' : (renewed.get(event.mark) ?? event.mark),
    };
  });
}
