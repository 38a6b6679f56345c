import { RankedQueue } from '../../../core/cortex/queue.ts';
import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import { CORTEX, OUTSIDE, WHITE, type Ribbon } from './ribbon.ts';

/** Hears how much of a stage is done, and may end it by throwing. */
export type Progress = (fraction: number) => void;
export const VOXELS_PER_REPORT = 1 << 14;

export const UNREACHED_MM = 40;
const RANKS_PER_MM = 100;
/** CSF slows the front, so that two banks meet in it however faint it is. */
const DRAG = 8;

export const slownessIn = (outside: number): number => 1 + DRAG * outside;

/** Solves the eikonal equation from the earlier neighbour on each axis. */
function arrival(earlier: Float64Array, weights: number[], slowness: number): number {
  for (let bound = UNREACHED_MM; ;) {
    let a = 0;
    let b = 0;
    let c = -slowness * slowness;
    let latest = -Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const time = earlier[axis];
      if (time >= bound) continue;
      a += weights[axis];
      b += weights[axis] * time;
      c += weights[axis] * time * time;
      if (time > latest) latest = time;
    }
    if (a === 0) return UNREACHED_MM;
    const time = (b + Math.sqrt(b * b - a * c)) / a;
    if (time >= latest) return time;
    bound = latest;
  }
}

/** For each voxel, a bit for each of its six faces that has a neighbour. */
export function openFaces([nx, ny, nz]: number[]): Uint8Array {
  const open = new Uint8Array(nx * ny * nz);
  const bits = (index: number, size: number): number => +(index > 0) | (+(index < size - 1) << 1);
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = (bits(j, ny) << 2) | (bits(k, nz) << 4);
      for (let i = 0; i < nx; i++) open[at++] = row | bits(i, nx);
    }
  }
  return open;
}

export const stepsToFaces = ([nx, ny]: number[]): number[] => [-1, 1, -nx, nx, -nx * ny, nx * ny];

/**
 * Millimetres from the white matter's border, which lies between the voxels, by fast marching through
 * the cortex and two voxels beyond it. Between banks that touch it has a ridge.
 */
export function heightsOver(
  { grid, kinds, white, outside }: Ribbon,
  onProgress: Progress,
): Float32Array {
  const [sizeMm, open, steps] = [voxelSizeMm(grid), openFaces(grid.dims), stepsToFaces(grid.dims)];
  const weights = sizeMm.map((mm) => mm ** -2);
  const heights = new Float32Array(kinds.length).fill(UNREACHED_MM);
  const [settled, strayed] = [new Uint8Array(kinds.length), new Uint8Array(kinds.length)];
  const [queue, earlier] = [new RankedQueue(UNREACHED_MM * RANKS_PER_MM), new Float64Array(3)];

  const toBorderMm = (at: number, across: number): number => {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      let nearest = Infinity;
      for (let face = 2 * axis; face < 2 * axis + 2; face++) {
        const next = at + steps[face];
        if (!((open[at] >> face) & 1) || kinds[next] !== across) continue;
        const part = (0.5 - white[at]) / (white[next] - white[at]);
        nearest = Math.min(nearest, part > 0.01 ? Math.min(1, part) : 0.01);
      }
      if (nearest <= 1) sum += weights[axis] / (nearest * nearest);
    }
    return 1 / Math.sqrt(sum);
  };
  let [all, done] = [0, 0];
  const offerAround = (at: number): void => {
    if (kinds[at] === CORTEX && done++ % VOXELS_PER_REPORT === 0) onProgress(done / all);
    for (let face = 0; face < 6; face++) {
      const next = at + steps[face];
      if (!((open[at] >> face) & 1) || settled[next] || kinds[next] === WHITE) continue;
      earlier[0] = earlier[1] = earlier[2] = UNREACHED_MM;
      for (let side = 0; side < 6; side++) {
        const from = next + steps[side];
        if ((open[next] >> side) & 1 && settled[from] && heights[from] < earlier[side >> 1])
          earlier[side >> 1] = heights[from];
      }
      const height = arrival(earlier, weights, slownessIn(outside[next]));
      if (!(height < heights[next]) || height > UNREACHED_MM - 1) continue;
      heights[next] = height;
      strayed[next] = kinds[next] === OUTSIDE ? strayed[at] + 1 : 0;
      if (strayed[next] < 2) queue.push(next, Math.floor(height * RANKS_PER_MM));
    }
  };

  const [first, deepMm]: [number[], number] = [[], Math.max(...sizeMm)];
  for (let at = 0; at < kinds.length; at++) {
    if (kinds[at] === WHITE) heights[at] = -Math.min(deepMm, toBorderMm(at, CORTEX));
    if (kinds[at] !== CORTEX) continue;
    all++;
    const height = toBorderMm(at, WHITE);
    if (height === Infinity) continue;
    heights[at] = height;
    settled[at] = 1;
    first.push(at);
  }
  first.forEach(offerAround);
  for (let at = queue.pop(); at >= 0; at = queue.pop()) {
    if (settled[at]) continue;
    settled[at] = 1;
    offerAround(at);
  }
  return heights;
}
