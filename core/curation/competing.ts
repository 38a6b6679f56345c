import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';

/** A millimetre through a flat image costs as much as one at this many percent from the seed's value. */
const FLAT_PERCENT = 1.5;
/** Costs are rounded to this share of the cheapest step, so that a ring of buckets can order them. */
const TICKS = 4;
const BUCKETS = 4096;
const OPEN = 64;
const UNREACHED = 0x7fffffff;

/** For each voxel a bit for each of its six faces that has an open voxel behind it, and one for itself. */
function waysInto({ dims: [nx, ny, nz] }: Grid, open: Uint8Array): Uint8Array {
  const ways = new Uint8Array(open.length);
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, at++) {
        if (!open[at]) continue;
        ways[at] |= OPEN;
        if (i < nx - 1) ways[at + 1] |= 1;
        if (i > 0) ways[at - 1] |= 2;
        if (j < ny - 1) ways[at + nx] |= 4;
        if (j > 0) ways[at - nx] |= 8;
        if (k < nz - 1) ways[at + nx * ny] |= 16;
        if (k > 0) ways[at - nx * ny] |= 32;
      }
    }
  }
  return ways;
}

/**
 * Hands each open voxel, in place, to the seed with the cheapest path to it. Every voxel that is not
 * open is a seed, the empty ones for no label. A step costs its length times the squared difference
 * between the images there and at the seed. `read` gives the images side by side, where a mask wants them.
 */
export function compete(
  grid: Grid,
  ids: LabelArray,
  open: Uint8Array,
  read: (wanted: Uint8Array) => Float32Array,
): void {
  const [[nx, ny], sizeMm, ways] = [grid.dims, voxelSizeMm(grid), waysInto(grid, open)];
  const percents = read(ways);
  const channels = (percents.length / ids.length) | 0;
  const steps = Int32Array.of(-1, 1, -nx, nx, -nx * ny, nx * ny);
  const weights = Float64Array.from(
    steps,
    (_, n) => (TICKS * sizeMm[n >> 1]) / Math.min(...sizeMm),
  );
  // Each voxel's cost and seed lie side by side, as they are read together.
  const best = new Int32Array(2 * ids.length);
  const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
  let waiting = 0;
  const offer = (from: number, cost: number, origin: number): void => {
    for (let left = ways[from] & ~OPEN; left !== 0; left &= left - 1) {
      const n = 31 - Math.clz32(left & -left);
      const at = from + steps[n];
      const known = best[2 * at] || UNREACHED;
      if (known <= cost + TICKS) continue;
      let square = 0;
      for (let c = 0; c < channels; c++) {
        const difference = percents[channels * at + c] - percents[channels * origin + c];
        square += difference * difference;
      }
      const price = weights[n] * (1 + square / (FLAT_PERCENT * FLAT_PERCENT));
      const total = cost + (price < BUCKETS - 1 ? (price + 0.5) | 0 : BUCKETS - 1);
      if (known <= total) continue;
      best[2 * at] = total;
      best[2 * at + 1] = origin;
      buckets[total & (BUCKETS - 1)].push(at);
      waiting++;
    }
  };
  for (let at = 0; at < ids.length; at++) if (ways[at] && !open[at]) offer(at, 0, at);
  for (let cost = 1; waiting > 0; cost++) {
    const bucket = buckets[cost & (BUCKETS - 1)];
    if (bucket.length === 0) continue;
    for (const at of bucket) if (best[2 * at] === cost) offer(at, cost, best[2 * at + 1]);
    waiting -= bucket.length;
    buckets[cost & (BUCKETS - 1)] = [];
  }
  for (let at = 0; at < ids.length; at++) if (best[2 * at]) ids[at] = ids[best[2 * at + 1]];
}
