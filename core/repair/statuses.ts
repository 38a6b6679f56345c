import { hashOf } from '../hash.ts';
import type { Remark } from '../review/remark.ts';

/** The statuses of a layer's structures, for the layer that replaces it. A flip voids an approval. */
export function inheritedStatuses(
  events: readonly Remark[],
  [old, heir]: [number, number],
  isFlip: boolean,
): Remark[] {
  const renamed = (id: string): string => `${id.slice(0, 36)}-${hashOf(id).toString(36)}-${heir}`;
  return events.flatMap((event) => {
    if (event.kind !== 'status' || event.subject.kind !== 'structure') return [];
    if (event.subject.layer !== old) return [];
    return {
      ...event,
      id: renamed(event.id),
      subject: { ...event.subject, layer: heir },
      replaces: event.replaces.map(renamed),
      mark: isFlip ? 'flipped' : event.mark,
    };
  });
}
