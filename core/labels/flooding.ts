import { voxelCount, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { piecesOf } from './pieces.ts';
import { runsOf } from './runs.ts';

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

/** The mask with all that it encloses. A grid one voxel thick counts as a plane. */
export function withHolesFilled(grid: Grid, mask: Uint8Array): Uint8Array {
  const [[nx, ny, nz], filled] = [grid.dims, new Uint8Array(mask.length)];
  for (let at = 0; at < mask.length; at++) filled[at] = +!mask[at];
  const { starts, lengths, pieceOf } = piecesOf(grid, runsOf(filled, nx), undefined, 'faces');
  const isOutside = new Uint8Array(starts.length);
  const meetsRim = (from: number, to: number, count: number): boolean =>
    count > 1 && (from === 0 || to === count - 1);
  starts.forEach((start, n) => {
    const [i, j, k] = voxelOfOffset(grid, start);
    if (meetsRim(i, i + lengths[n] - 1, nx) || meetsRim(j, j, ny) || meetsRim(k, k, nz))
      isOutside[pieceOf[n]] = 1;
  });
  filled.fill(1);
  starts.forEach((start, n) => {
    if (isOutside[pieceOf[n]]) filled.fill(0, start, start + lengths[n]);
  });
  return filled;
}
