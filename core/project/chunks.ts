import { perAxis, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Box, type Grid } from '../geometry/grid.ts';
import { newLabelArray, type LabelArray } from '../labels/atlas.ts';
import { forEachRowRun, type Patch } from '../labels/patch.ts';
import { runsOf } from '../labels/runs.ts';
import { packVarints, unpackVarints } from './varint.ts';

export const EDGE = 32;
export const CHUNK_VOXELS = EDGE ** 3;

/** A cube of a label layer. Cubes without a label are left out. */
export interface Chunk {
  index: number;
  /** Varints, three for each run: the empty voxels before it, its length and its id. */
  runs: Uint8Array;
}

export function chunkCounts({ dims }: Grid): Vec3 {
  return perAxis((axis) => Math.ceil(dims[axis] / EDGE));
}

/** The voxels that a chunk covers. Null if the grid has no such chunk. */
export function chunkBox(grid: Grid, index: number): Box | null {
  const cubes = { ...grid, dims: chunkCounts(grid) };
  if (!Number.isInteger(index) || index < 0 || index >= voxelCount(cubes)) return null;
  const at = voxelOfOffset(cubes, index);
  const max = perAxis((axis) => Math.min(EDGE * (at[axis] + 1), grid.dims[axis]) - 1);
  return { min: perAxis((axis) => EDGE * at[axis]), max };
}

/** Whether every run is whole, has a label, and lies in one row of the cube and within the grid. */
export function isChunkOf(grid: Grid, { index, runs }: Chunk): boolean {
  const box = chunkBox(grid, index);
  if (!box || !(runs instanceof Uint8Array) || runs.length > 15 * CHUNK_VOXELS) return false;
  const [nx, ny, nz] = perAxis((axis) => box.max[axis] - box.min[axis] + 1);
  const values = unpackVarints(runs);
  if (values.length % 3 !== 0 || runs[runs.length - 1] > 0x7f) return false;
  for (let n = 0, at = 0; n < values.length; at += values[n + 1], n += 3) {
    at += values[n];
    const row = Math.floor(at / EDGE);
    const isInside = (at % EDGE) + values[n + 1] <= nx && row % EDGE < ny && row < EDGE * nz;
    if (!isInside || values[n + 1] === 0 || values[n + 2] === 0) return false;
  }
  return true;
}

/** Cuts a patch into one for each chunk it touches, with starts counted within the chunk. */
export function splitByChunk(grid: Grid, patch: Patch): Map<number, Patch> {
  const [cx, cy] = chunkCounts(grid);
  const parts = new Map<number, number[]>();
  forEachRowRun(patch, grid.dims[0], EDGE, (start, length, before, after) => {
    const [i, j, k] = voxelOfOffset(grid, start);
    const index = Math.floor(i / EDGE) + cx * (Math.floor(j / EDGE) + cy * Math.floor(k / EDGE));
    const part = parts.get(index) ?? [];
    parts.set(index, part);
    part.push((i % EDGE) + EDGE * ((j % EDGE) + EDGE * (k % EDGE)), length, before, after);
  });
  return new Map([...parts].map(([index, part]) => [index, Uint32Array.from(part)]));
}

/** One cube is used again and again, since fresh memory costs more than the work done in it. */
const cube = new Uint32Array(CHUNK_VOXELS);

function packCube(): Uint8Array {
  const values: number[] = [];
  for (let at = 0, last = 0; at < CHUNK_VOXELS;) {
    const start = at++;
    if (cube[start] === 0) continue;
    while (at % EDGE !== 0 && cube[at] === cube[start]) at++;
    values.push(start - last, at - start, cube[start]);
    last = at;
  }
  return packVarints(values);
}

/** A chunk's runs after its parts of some patches. Null if it is not what one of them replaces. */
export function patchChunk(runs: Uint8Array | undefined, ...parts: Patch[]): Uint8Array | null {
  cube.fill(0);
  const values = unpackVarints(runs ?? new Uint8Array());
  for (let n = 0, at = 0; n < values.length; n += 3) {
    at += values[n];
    if (at + values[n + 1] > CHUNK_VOXELS) return null;
    for (const end = at + values[n + 1]; at < end; at++) cube[at] = values[n + 2];
  }
  for (const part of parts) {
    for (let n = 0; n < part.length; n += 4) {
      for (let at = part[n]; at < part[n] + part[n + 1]; at++) {
        if (cube[at] !== part[n + 2]) return null;
        cube[at] = part[n + 3];
      }
    }
  }
  return packCube();
}

/** Of at most one chunk's depth. The runs come in the order in which a chunk stores them. */
function chunksOfSlab(grid: Grid, ids: LabelArray, firstIndex: number): Chunk[] {
  const [[nx, ny], [cx]] = [grid.dims, chunkCounts(grid)];
  const { starts, lengths, ids: labels } = runsOf(ids, nx);
  const parts = new Map<number, { end: number; values: number[] }>();
  for (let n = 0; n < starts.length; n++) {
    const row = Math.floor(starts[n] / nx);
    const [j, k] = [row % ny, Math.floor(row / ny)];
    for (let i = starts[n] - nx * row, left = lengths[n]; left > 0;) {
      const index = firstIndex + Math.floor(i / EDGE) + cx * Math.floor(j / EDGE);
      const length = Math.min(left, EDGE - (i % EDGE));
      const start = (i % EDGE) + EDGE * ((j % EDGE) + EDGE * k);
      let part = parts.get(index);
      if (!part) parts.set(index, (part = { end: 0, values: [] }));
      part.values.push(start - part.end, length, labels[n]);
      part.end = start + length;
      i += length;
      left -= length;
    }
  }
  return [...parts].map(([index, { values }]) => ({ index, runs: packVarints(values) }));
}

export function chunksOf(grid: Grid, ids: LabelArray): Chunk[] {
  const [[cx, cy, cz], slab] = [chunkCounts(grid), EDGE * grid.dims[0] * grid.dims[1]];
  return Array.from({ length: cz }, (_, n) =>
    chunksOfSlab(grid, ids.subarray(n * slab, (n + 1) * slab), n * cx * cy),
  ).flat();
}

export function idsFromChunks(grid: Grid, chunks: readonly Chunk[]): LabelArray {
  const unpacked = chunks.map(({ runs }) => unpackVarints(runs));
  let largest = 0;
  for (const values of unpacked) {
    for (let n = 2; n < values.length; n += 3) largest = Math.max(largest, values[n]);
  }
  const ids = newLabelArray(voxelCount(grid), largest);
  const [nx, ny] = grid.dims;
  const chunkGrid = { ...grid, dims: chunkCounts(grid) };
  unpacked.forEach((values, c) => {
    const [i, j, k] = voxelOfOffset(chunkGrid, chunks[c].index);
    const corner = EDGE * (i + nx * (j + ny * k));
    for (let n = 0, at = 0; n < values.length; at += values[n + 1], n += 3) {
      at += values[n];
      const row = Math.floor(at / EDGE);
      const start = corner + (at % EDGE) + nx * ((row % EDGE) + ny * Math.floor(row / EDGE));
      for (let m = 0; m < values[n + 1]; m++) ids[start + m] = values[n + 2];
    }
  });
  return ids;
}
