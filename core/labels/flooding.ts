import { voxelCount, type Grid } from '../geometry/grid.ts';

export type Acceptor = (at: number, i: number, j: number, k: number) => boolean;

/**
 * The accepted voxels that the seeds reach through faces, as a start and a length for each run, in
 * array order. Only they and their neighbours are asked about, once each.
 */
export function floodFrom(
  grid: Grid,
  seeds: Iterable<number>,
  accepts: Acceptor,
): [start: number, length: number][] {
  const [nx, ny, nz] = grid.dims;
  const asked = new Uint8Array(voxelCount(grid));
  const runs: [number, number][] = [];
  const takes = (at: number, i: number, j: number, k: number): boolean =>
    !asked[at] && ((asked[at] = 1), accepts(at, i, j, k));
  const searchRow = (from: number, to: number, j: number, k: number): void => {
    const first = nx * (j + ny * k);
    for (let i = from; i <= to; i++) {
      if (!takes(first + i, i, j, k)) continue;
      let left = i;
      while (left > 0 && takes(first + left - 1, left - 1, j, k)) left--;
      while (i < nx - 1 && takes(first + i + 1, i + 1, j, k)) i++;
      runs.push([first + left, i - left + 1]);
    }
  };
  for (const at of seeds) {
    const row = Math.floor(at / nx);
    searchRow(at % nx, at % nx, row % ny, Math.floor(row / ny));
  }
  for (const [start, length] of runs) {
    const [from, row] = [start % nx, Math.floor(start / nx)];
    const [to, j, k] = [from + length - 1, row % ny, Math.floor(row / ny)];
    if (j > 0) searchRow(from, to, j - 1, k);
    if (j < ny - 1) searchRow(from, to, j + 1, k);
    if (k > 0) searchRow(from, to, j, k - 1);
    if (k < nz - 1) searchRow(from, to, j, k + 1);
  }
  return runs.sort((a, b) => a[0] - b[0]);
}

function* rimOf({ dims: [nx, ny, nz] }: Grid): Generator<number> {
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const onFace = (ny > 1 && (j === 0 || j === ny - 1)) || (nz > 1 && (k === 0 || k === nz - 1));
      if (!onFace && nx === 1) continue;
      for (let i = 0; i < nx; i += onFace ? 1 : nx - 1) yield i + nx * (j + ny * k);
    }
  }
}

/** The mask with all that it encloses. A grid one voxel thick counts as a plane. */
export function withHolesFilled(grid: Grid, mask: Uint8Array): Uint8Array {
  const filled = new Uint8Array(mask.length).fill(1);
  for (const [start, length] of floodFrom(grid, rimOf(grid), (at) => !mask[at])) {
    filled.fill(0, start, start + length);
  }
  return filled;
}
