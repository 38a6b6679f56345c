import type { Reader } from '../curation/imaging.ts';
import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { Runs } from '../labels/runs.ts';

export interface Intensity {
  /** Those of the label's voxels where the image has a value. */
  voxels: number;
  mean: number | null;
  /** Of a sample, so it takes two voxels. */
  sd: number | null;
}

/** Sums are taken about each label's first value, so that a large mean does not swallow a small spread. */
export function intensitiesOf(grid: Grid, runs: Runs, read: Reader): Map<number, Intensity> {
  const sums = new Map<number, { voxels: number; first: number; sum: number; squares: number }>();
  runs.ids.forEach((id, n) => {
    let own = sums.get(id);
    if (!own) sums.set(id, (own = { voxels: 0, first: 0, sum: 0, squares: 0 }));
    const [start, j, k] = voxelOfOffset(grid, runs.starts[n]);
    for (let i = start; i < start + runs.lengths[n]; i++) {
      const value = read(i, j, k);
      if (!Number.isFinite(value)) continue;
      if (own.voxels++ === 0) own.first = value;
      own.sum += value - own.first;
      own.squares += (value - own.first) ** 2;
    }
  });
  return new Map(
    [...sums].map(([id, { voxels, first, sum, squares }]) => {
      const variance = Math.max(0, squares - (sum * sum) / voxels) / (voxels - 1);
      const mean = voxels > 0 ? first + sum / voxels : null;
      return [id, { voxels, mean, sd: voxels > 1 ? Math.sqrt(variance) : null }];
    }),
  );
}
