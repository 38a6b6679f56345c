import type { Grid } from '../geometry/grid.ts';
import { faceSteps, rimOf, STEP_MM } from './lattice.ts';
import { RankedQueue } from './queue.ts';

const RANKS_PER_MM = 100;
/** What a voxel beyond the cortex adds, so that the distance rises across any border with CSF. */
const BEYOND_MM = 1;

/**
 * How far each voxel lies from the white matter along the shortest way through cortex (fast marching).
 * Where the banks of a sulcus touch, it has a ridge between them.
 */
export function arrivalsMm(
  grid: Grid,
  white: Uint8Array,
  cortex: Uint8Array,
  farthestMm: number,
): Float32Array {
  const limit = farthestMm + BEYOND_MM;
  const [steps, settled] = [faceSteps(grid), rimOf(grid)];
  const [times, queue] = [
    new Float32Array(white.length).fill(limit),
    new RankedQueue(Math.ceil(limit * RANKS_PER_MM) + 1),
  ];
  const known = (at: number, axis: number): number => {
    const step = steps[2 * axis + 1];
    return Math.min(
      settled[at - step] ? times[at - step] : limit,
      settled[at + step] ? times[at + step] : limit,
    );
  };
  const solve = (at: number): number => {
    const x = known(at, 0);
    const y = known(at, 1);
    const z = known(at, 2);
    const a = Math.min(x, y, z);
    const c = Math.max(x, y, z);
    const b = x + y + z - a - c;
    if (a + STEP_MM <= b) return a + STEP_MM;
    const two = (a + b + Math.sqrt(2 * STEP_MM ** 2 - (a - b) ** 2)) / 2;
    if (two <= c) return two;
    const spread = (a - b) ** 2 + (b - c) ** 2 + (a - c) ** 2;
    return (a + b + c + Math.sqrt(3 * STEP_MM ** 2 - spread)) / 3;
  };
  const offerAround = (at: number): void => {
    for (let n = 0; n < 6; n++) {
      const next = at + steps[n];
      if (settled[next]) continue;
      const time = cortex[next] ? solve(next) : times[at] + BEYOND_MM;
      if (!(time < times[next])) continue;
      times[next] = time;
      if (cortex[next]) queue.push(next, Math.floor(time * RANKS_PER_MM));
    }
  };
  for (let at = 0; at < white.length; at++) if (white[at]) [times[at], settled[at]] = [0, 1];
  for (let at = 0; at < white.length; at++) if (white[at]) offerAround(at);
  for (let at = queue.pop(); at >= 0; at = queue.pop()) {
    if (settled[at]) continue;
    settled[at] = 1;
    offerAround(at);
  }
  return times;
}
