import type { Vec3 } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import { PointTree } from '../geometry/nearest.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { censusOf } from '../labels/census.ts';
import { diffLabels, forEachRun, type Patch } from '../labels/patch.ts';
import { centresMm, surfaceVoxels } from './surfaces.ts';

export interface Overlap {
  id: number;
  voxelsA: number;
  voxelsB: number;
  dice: number;
  jaccard: number;
}

/** Between voxel centres. All are null for a label that only one of the volumes has. */
export interface Distances {
  /** The farthest that a voxel of either shape lies from the other shape. */
  hausdorffMm: number | null;
  /** Of the distances from each surface voxel, of both shapes, to the other surface. */
  hausdorff95Mm: number | null;
  meanSurfaceMm: number | null;
  /** The voxel that sets the Hausdorff distance, unless that is 0. */
  farthestAt: Vec3 | null;
}

/** For each id in `a` or in what the patch makes of it, in ascending order. */
export function overlaps(grid: Grid, a: LabelArray, toB: Patch): Overlap[] {
  const census = censusOf(grid, a);
  const [lost, gained] = [new Map<number, number>(), new Map<number, number>()];
  forEachRun(toB, (_, length, from, to) => {
    if (from) lost.set(from, (lost.get(from) ?? 0) + length);
    if (to) gained.set(to, (gained.get(to) ?? 0) + length);
  });
  return [...new Set([...census.keys(), ...gained.keys()])]
    .sort((x, y) => x - y)
    .map((id) => {
      const voxelsA = census.get(id)?.voxels ?? 0;
      const both = voxelsA - (lost.get(id) ?? 0);
      const voxelsB = both + (gained.get(id) ?? 0);
      const sum = voxelsA + voxelsB;
      return { id, voxelsA, voxelsB, dice: (2 * both) / sum, jaccard: both / (sum - both) };
    });
}

/** For each id, the array positions of the voxels that it has only before the patch, and only after. */
function unshared(patch: Patch): Map<number, number[]>[] {
  const sides = [new Map<number, number[]>(), new Map<number, number[]>()];
  const add = (side: Map<number, number[]>, id: number, start: number, length: number): void => {
    if (id === 0) return;
    let offsets = side.get(id);
    if (!offsets) side.set(id, (offsets = []));
    for (let at = start; at < start + length; at++) offsets.push(at);
  };
  forEachRun(patch, (start, length, from, to) => {
    add(sides[0], from, start, length);
    add(sides[1], to, start, length);
  });
  return sides;
}

/** Interpolates between ranks, as NumPy does. */
function percentile(values: Float64Array, share: number): number {
  const sorted = values.toSorted();
  const rank = share * (sorted.length - 1);
  const below = sorted[Math.floor(rank)];
  return below + (sorted[Math.ceil(rank)] - below) * (rank % 1);
}

/** From outside a shape, its nearest voxel lies on its surface, so one tree serves every measure. */
function distances(surfaces: Float64Array[], unsharedMm: Float64Array[]): Distances {
  const all = new Float64Array((surfaces[0].length + surfaces[1].length) / 3);
  let [count, sumMm, hausdorffMm] = [0, 0, 0];
  let farthestAt: Vec3 | null = null;
  for (const side of [0, 1]) {
    const [own, apart, other] = [
      surfaces[side],
      unsharedMm[side],
      new PointTree(surfaces[1 - side]),
    ];
    for (let at = 0; at < own.length; at += 3) {
      sumMm += all[count++] = other.distanceTo(own[at], own[at + 1], own[at + 2]);
    }
    for (let at = 0; at < apart.length; at += 3) {
      const mm = other.distanceTo(apart[at], apart[at + 1], apart[at + 2], hausdorffMm);
      if (mm <= hausdorffMm) continue;
      hausdorffMm = mm;
      farthestAt = [apart[at], apart[at + 1], apart[at + 2]];
    }
  }
  return {
    hausdorffMm,
    hausdorff95Mm: percentile(all, 0.95),
    meanSurfaceMm: sumMm / count,
    farthestAt,
  };
}

function allOf(mm: number | null): Distances {
  return { hausdorffMm: mm, hausdorff95Mm: mm, meanSurfaceMm: mm, farthestAt: null };
}

/** How well each label agrees in two volumes on one grid, and the patch that takes `a` to `b`. */
export function measureAgreement(
  grid: Grid,
  a: LabelArray,
  b: LabelArray,
  onProgress: (fraction: number) => void,
): { labels: (Overlap & Distances)[]; patch: Patch } {
  const patch = diffLabels(a, b);
  const [surfaces, apart] = [[a, b].map((ids) => surfaceVoxels(grid, ids)), unshared(patch)];
  const labels = overlaps(grid, a, patch).map((overlap, n, { length }) => {
    onProgress(n / length);
    const { id, voxelsA, voxelsB, dice } = overlap;
    if (voxelsA === 0 || voxelsB === 0 || dice === 1)
      return { ...overlap, ...allOf(dice ? 0 : null) };
    const inMm = (byId: Map<number, number[]>): Float64Array => centresMm(grid, byId.get(id) ?? []);
    return { ...overlap, ...distances(surfaces.map(inMm), apart.map(inMm)) };
  });
  return { labels, patch };
}
