import { voxelOfOffset, type Grid } from '../geometry/grid.ts';
import type { Patch, RunVisitor } from '../labels/patch.ts';
import { chunkCounts, EDGE, type Chunk } from './chunks.ts';
import { unpackVarints } from './varint.ts';

const END = EDGE ** 3;

/** Walks two cubes' runs side by side, and visits where they differ. No run leaves its row. */
function compareRuns(a: Uint32Array, b: Uint32Array, visit: RunVisitor): void {
  let [m, n] = [0, 0];
  let [startA, startB] = [a.length > 0 ? a[0] : END, b.length > 0 ? b[0] : END];
  for (let at = Math.min(startA, startB); at < END;) {
    const inA = at >= startA;
    const inB = at >= startB;
    const edgeA = inA ? startA + a[m + 1] : startA;
    const edgeB = inB ? startB + b[n + 1] : startB;
    const next = Math.min(edgeA, edgeB);
    const before = inA ? a[m + 2] : 0;
    const after = inB ? b[n + 2] : 0;
    if (before !== after) visit(at, next - at, before, after);
    if (inA && next === edgeA) startA = (m += 3) < a.length ? next + a[m] : END;
    if (inB && next === edgeB) startB = (n += 3) < b.length ? next + b[n] : END;
    at = next;
  }
}

/** A counting sort by row. Within a row the runs are in order already. */
function inArrayOrder({ dims: [nx, ny, nz] }: Grid, runs: Uint32Array): Patch {
  const places = new Uint32Array(ny * nz + 1);
  for (let n = 0; n < runs.length; n += 4) places[Math.floor(runs[n] / nx) + 1] += 4;
  for (let row = 1; row < places.length; row++) places[row] += places[row - 1];
  const patch = new Uint32Array(runs.length);
  for (let n = 0; n < runs.length; n += 4) {
    const row = Math.floor(runs[n] / nx);
    for (let m = 0; m < 4; m++) patch[places[row]++] = runs[n + m];
  }
  return patch;
}

/** The patch between two states of a layer. It costs their runs, and no volume is made. */
export function diffChunks(grid: Grid, from: readonly Chunk[], to: readonly Chunk[]): Patch {
  const sides = [from, to].map((chunks) => new Map(chunks.map(({ index, runs }) => [index, runs])));
  const indices = [...new Set([...from, ...to].map(({ index }) => index))].sort((a, b) => a - b);
  const [[nx, ny], chunkGrid] = [grid.dims, { ...grid, dims: chunkCounts(grid) }];
  let runs = new Uint32Array(1024);
  let end = 0;
  for (const index of indices) {
    const [a, b] = sides.map((side) => unpackVarints(side.get(index) ?? new Uint8Array()));
    const [i, j, k] = voxelOfOffset(chunkGrid, index);
    const corner = EDGE * (i + nx * (j + ny * k));
    compareRuns(a, b, (at, length, before, after) => {
      if (end === runs.length) {
        const full = runs;
        (runs = new Uint32Array(2 * end)).set(full);
      }
      const row = Math.floor(at / EDGE);
      runs[end++] = corner + (at % EDGE) + nx * ((row % EDGE) + ny * Math.floor(row / EDGE));
      runs[end++] = length;
      runs[end++] = before;
      runs[end++] = after;
    });
  }
  return inArrayOrder(grid, runs.subarray(0, end));
}
