import { voxelVolumeMm3 } from '../geometry/grid.ts';
import type { Atlas } from './atlas.ts';
import { labelAtLevel, levelCount } from './hierarchy.ts';
import { runsOf } from './runs.ts';
import { defaultName, labelsById } from './table.ts';

export interface VolumeChange {
  level: number;
  id: number;
  name: string;
  abbreviation: string;
  beforeMm3: number;
  afterMm3: number;
}

function add(totals: Map<number, number>, id: number, amount: number): void {
  totals.set(id, (totals.get(id) ?? 0) + amount);
}

/** Each level's volumes by id. Derived levels are summed from the finest, without their voxels. */
function volumesByLevel(atlas: Atlas): Map<number, number>[] {
  const voxelMm3 = voxelVolumeMm3(atlas.grid);
  const counted = (atlas.storedLevels ?? [atlas.ids]).map((voxels) => {
    const { ids, lengths } = runsOf(voxels, voxels.length);
    const totals = new Map<number, number>();
    ids.forEach((id, n) => add(totals, id, lengths[n] * voxelMm3));
    return totals;
  });
  if (atlas.storedLevels) return counted;
  const byId = labelsById(atlas.table);
  return Array.from({ length: levelCount(atlas) }, (_, n) => {
    const totals = new Map<number, number>();
    for (const [id, mm3] of counted[0]) add(totals, labelAtLevel(byId, id, n + 1).id, mm3);
    return totals;
  });
}

/** Every region of `before`, at every level, with its volume in both atlases. */
export function volumeChanges(before: Atlas, after: Atlas): VolumeChange[] {
  const [byId, later] = [labelsById(before.table), volumesByLevel(after)];
  return volumesByLevel(before).flatMap((totals, n) =>
    [...totals]
      .sort(([a], [b]) => a - b)
      .map(([id, beforeMm3]) => ({
        level: n + 1,
        id,
        name: byId.get(id)?.name ?? defaultName(id),
        abbreviation: byId.get(id)?.abbreviation ?? '',
        beforeMm3,
        afterMm3: later[n].get(id) ?? 0,
      })),
  );
}
