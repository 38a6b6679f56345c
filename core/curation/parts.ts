import { nearestVoxels } from '../geometry/distance.ts';
import { boxAround, voxelSizeMm } from '../geometry/grid.ts';
import type { Atlas } from '../labels/atlas.ts';
import { countTogether, type Census } from '../labels/census.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { appendRun, forEachRowRun, forEachRun, type Patch } from '../labels/patch.ts';
import { boxOfPatch, idsIn, maskWhere, offsetInWindow, windowOn } from '../labels/window.ts';
import type { Rules } from './rules.ts';

/** A part is first sought this many voxels around the patch, which spares most strokes the rest. */
const NEARBY_VOXELS = 6;

function paintGroup(
  atlas: Atlas & { census: Census },
  patch: Patch,
  id: number,
  rules: Rules,
): Patch {
  const { grid, ids, table, census } = atlas;
  const family = withDescendants(table, [id]);
  const givers = new Set([...family].filter((each) => !rules.protectedIds.has(each)));
  const [nx] = grid.dims;
  const gained: number[] = [];
  forEachRun(patch, (start, length, from, to) => {
    if (to === id && !family.has(from)) gained.push(start, length, from, to);
  });
  const [box, count] = [boxOfPatch(grid, Uint32Array.from(gained)), countTogether(census, givers)];
  const nearbyMm = NEARBY_VOXELS * Math.max(...voxelSizeMm(grid));
  let partAt: (at: number) => number = () => id;
  for (const wide of [false, true]) {
    if (!box || !count) break;
    const reach = wide ? boxAround([box.min, box.max, count.box.min, count.box.max]) : box;
    const window = windowOn(grid, reach, wide ? 0 : nearbyMm);
    const held = idsIn(window, ids);
    const mask = maskWhere(held, (each) => givers.has(each));
    if (!mask.includes(1)) continue;
    const { sources } = nearestVoxels(window, mask);
    partAt = (at) => held[sources[offsetInWindow(window, at)]];
    break;
  }
  const runs: number[] = [];
  forEachRowRun(patch, nx, nx, (start, length, from, to) => {
    if (to !== id) return appendRun(runs, start, length, from, to);
    if (family.has(from)) return;
    for (let at = start; at < start + length; at++) appendRun(runs, at, 1, from, partAt(at));
  });
  return Uint32Array.from(runs);
}

/**
 * Painting with a group keeps the finest level whole: its parts keep their voxels, and a new voxel
 * joins the nearest part. Only a group without any voxels is painted as itself.
 */
export function paintParts(atlas: Atlas & { census: Census }, patch: Patch, rules: Rules): Patch {
  const painted = new Set<number>();
  forEachRun(patch, (_start, _length, _from, to) => painted.add(to));
  const parents = new Set(atlas.table.labels.map(({ parent }) => parent));
  const groups = [...painted].filter((id) => id !== 0 && parents.has(id));
  return groups.reduce((result, id) => paintGroup(atlas, result, id, rules), patch);
}
