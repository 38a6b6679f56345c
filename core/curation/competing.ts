import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';

/** A millimetre through a flat image costs as much as one at this many percent from the seed's value. */
const FLAT_PERCENT = 1.5;
/** Costs are rounded to this share of the cheapest step, so that a ring of buckets can order them. */
const TICKS = 4;
const BUCKETS = 4096;

/**
 * Hands each open voxel, in place, to the seed with the cheapest path to it. Every voxel that is not
 * open is a seed, the empty ones for no label. A step costs its length times the squared difference
 * between the images there and at the seed. The images are in percent of their ranges.
 */
export function compete(
  grid: Grid,
  ids: LabelArray,
  open: Uint8Array,
  images: readonly Float32Array[],
): void {
  const [[nx, ny, nz], sizeMm] = [grid.dims, voxelSizeMm(grid)];
  const steps = [-1, 1, -nx, nx, -nx * ny, nx * ny];
  const weights = steps.map((_, n) => (TICKS * sizeMm[n >> 1]) / Math.min(...sizeMm));
  const [costs, origins] = [new Int32Array(ids.length), new Int32Array(ids.length)];
  const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
  let waiting = 0;
  const offer = (from: number, cost: number, origin: number): void => {
    const row = (from / nx) | 0;
    const k = (row / ny) | 0;
    const i = from - row * nx;
    const j = row - k * ny;
    for (let n = 0; n < 6; n++) {
      const index = n < 2 ? i : n < 4 ? j : k;
      if (n & 1 ? index === (n < 2 ? nx : n < 4 ? ny : nz) - 1 : index === 0) continue;
      const at = from + steps[n];
      if (open[at] !== 1) continue;
      let square = 0;
      for (const image of images) square += (image[at] - image[origin]) ** 2 || 0;
      const price = Math.min(
        BUCKETS - 1,
        Math.round(weights[n] * (1 + square / FLAT_PERCENT ** 2)),
      );
      if (costs[at] > 0 && costs[at] <= cost + price) continue;
      costs[at] = cost + price;
      origins[at] = origin;
      buckets[costs[at] % BUCKETS].push(at);
      waiting++;
    }
  };
  for (let at = 0; at < ids.length; at++) {
    if (open[at]) continue;
    // Most voxels lie far from any open one. A wrong guess at the grid's edge only costs time.
    const touches =
      open[at - 1] |
      open[at + 1] |
      open[at - nx] |
      open[at + nx] |
      open[at - nx * ny] |
      open[at + nx * ny];
    if (touches) offer(at, 0, at);
  }
  for (let cost = 1; waiting > 0; cost++) {
    const bucket = buckets[cost % BUCKETS];
    for (const at of bucket) {
      if (open[at] !== 1 || costs[at] !== cost) continue;
      open[at] = 2;
      ids[at] = ids[origins[at]];
      offer(at, cost, origins[at]);
    }
    waiting -= bucket.length;
    bucket.length = 0;
  }
}
