import { voxelOfOffset } from '../geometry/grid.ts';
import type { Atlas } from '../labels/atlas.ts';
import { countRun, type Census } from '../labels/census.ts';
import { runsOf } from '../labels/runs.ts';
import { labelsById, newLabel, type Label } from '../labels/table.ts';
import { maskAround, type Mask } from './mask.ts';
import { surfaceOf, type Mesh } from './surface.ts';

export interface Structure extends Mesh {
  label: Label;
}

/** Each label's mask, lowest id first. The volume is read once, however many there are. */
function* masksOf(
  { grid, ids }: Atlas,
  isWanted: (id: number) => boolean,
): Generator<[id: number, mask: Mask, count: number]> {
  const runs = runsOf(ids, grid.dims[0]);
  const [census, byId]: [Census, Map<number, number[]>] = [new Map(), new Map()];
  runs.ids.forEach((id, n) => {
    if (!isWanted(id)) return;
    const voxel = voxelOfOffset(grid, runs.starts[n]);
    countRun(census, id, voxel, runs.lengths[n]);
    if (!byId.has(id)) byId.set(id, []);
    byId.get(id)?.push(voxel[0], voxel[1], voxel[2], runs.lengths[n]);
  });
  for (const [id, { box }] of [...census].sort(([a], [b]) => a - b)) {
    const [mask, own] = [maskAround(grid, box), byId.get(id) ?? []];
    const [[nx, ny], [i, j, k]] = [mask.grid.dims, mask.corner];
    for (let n = 0; n < own.length; n += 4) {
      const start = own[n] - i + nx * (own[n + 1] - j + ny * (own[n + 2] - k));
      for (let at = start; at < start + own[n + 3]; at++) mask.inside[at] = 1;
    }
    yield [id, mask, census.size];
  }
}

/** The surface of each label that has voxels. */
export function structuresOf(
  atlas: Atlas,
  onProgress?: (fraction: number) => void,
  isWanted: (id: number) => boolean = () => true,
): Structure[] {
  const [byId, structures] = [labelsById(atlas.table), [] as Structure[]];
  for (const [id, mask, count] of masksOf(atlas, isWanted)) {
    onProgress?.(structures.length / count);
    structures.push({ ...surfaceOf(mask), label: byId.get(id) ?? newLabel(id) });
  }
  return structures;
}
