import type { Database } from 'better-sqlite3';
import { inheritedStatuses } from '../../core/repair/statuses.ts';
import type { Remark } from '../../core/review/remark.ts';
import { notesFlip } from '../../core/volume.ts';
import { readLayers, storedRow } from '../project/layers.ts';

/** Statuses that were given to a layer before its repair, as those of each layer that followed it. */
export function statusesForHeirs(db: Database, events: readonly Remark[]): Remark[] {
  const flipOf = (id: number): boolean | null => {
    const described = storedRow(db, id)?.described;
    return described?.kind === 'labels' ? notesFlip(described.header) : null;
  };
  return readLayers(db).flatMap((layer) => {
    const line = layer.kind === 'labels' ? [...(layer.forebears ?? []), layer.id] : [];
    let passed: Remark[] = [];
    for (const [n, heir] of line.slice(1).entries()) {
      const isFlip = flipOf(line[n]) !== flipOf(heir);
      const inherited = inheritedStatuses([...events, ...passed], [line[n], heir], isFlip);
      passed = [...passed, ...inherited];
    }
    return passed;
  });
}
