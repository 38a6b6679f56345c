import { AXES, type Affine } from '../geometry/affine.ts';
import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { runsOf } from '../labels/runs.ts';

/** Each slice between two drawn ones must be this many times smaller than both, to be passed over. */
const RATIO = 3;
/** A line or a speck has less of its voxels inside than this. */
const INNER_SHARE = 0.25;

/** The slices that lie between two much fuller ones, no more than `reach` apart. */
function dips(counts: number[], reach: number, fringe: number): Set<number> {
  const found = new Set<number>();
  counts.forEach((first, a) => {
    for (let b = a + 2, most = 0; b <= a + reach && b < counts.length; b++) {
      most = Math.max(most, counts[b - 1]);
      if (RATIO * most >= first) break;
      const isDip =
        RATIO * most < counts[b] && counts.slice(a + 1 + fringe, b - fringe).some(Boolean);
      for (let n = a + 1; isDip && n < b; n++) if (counts[n]) found.add(n);
    }
  });
  return found;
}

/**
 * An outline drawn in another plane shows as a line in the slices between two drawn ones, and a slip
 * as a speck. Neither makes them drawn. Gives the mask without those, and how many slices had some.
 * `m` leads from voxel indices to the planes, with the depth last.
 */
export function withoutIncidentals(
  grid: Grid,
  mask: Uint8Array,
  m: Affine,
  widestMm: number,
): { mask: Uint8Array; slices: number } {
  const steps = AXES.map((a) => m[4 * a + 2]);
  const stepMm = Math.max(...steps.map(Math.abs));
  const [sx, sy, sz] = steps.map((mm) => mm / stepMm);
  const lowest = [sx, sy, sz].reduce((sum, s, a) => sum + Math.min(0, s * (grid.dims[a] - 1)), 0);
  const { starts, lengths } = runsOf(mask, grid.dims[0]);
  const forEachVoxel = (visit: (at: number, slice: number) => void): void =>
    starts.forEach((start, n) => {
      const [i, j, k] = voxelOfOffset(grid, start);
      const first = sx * i + sy * j + sz * k - lowest;
      for (let d = 0; d < lengths[n]; d++) visit(start + d, Math.round(first + sx * d));
    });
  const counts = Array<number>(grid.dims[0] + grid.dims[1] + grid.dims[2]).fill(0);
  forEachVoxel((_, slice) => counts[slice]++);
  // A drawn plane that is oblique to the array leaves a few voxels in the slice on either side.
  const isOblique = steps.filter((mm) => Math.abs(mm) > 1e-6).length > 1;
  const passed = dips(counts, Math.ceil(widestMm / stepMm), +isOblique);
  if (passed.size === 0) return { mask, slices: 0 };

  const across = steps.findIndex((mm) => Math.abs(mm) === stepMm);
  const [p, q] = [1, grid.dims[0], grid.dims[0] * grid.dims[1]].toSpliced(across, 1);
  const inner = counts.map(() => 0);
  forEachVoxel(
    (at, slice) => (inner[slice] += mask[at - p] & mask[at + p] & mask[at - q] & mask[at + q]),
  );
  for (const slice of passed) if (inner[slice] >= INNER_SHARE * counts[slice]) passed.delete(slice);
  const kept = mask.slice();
  forEachVoxel((at, slice) => passed.has(slice) && (kept[at] = 0));
  return { mask: kept, slices: passed.size };
}
