import { Matrix, solve } from 'ml-matrix';
import { AXES, compose, fromRows, invert, perAxis } from '../../core/geometry/affine.ts';
import type { Affine } from '../../core/geometry/affine.ts';
import type { Context } from '../../native/control.ts';
import { weighForces, WEIGHTINGS, WITH_TENSOR } from '../../native/matching.ts';
import type { Comparer, Comparison } from './comparing.ts';
import { shiftBy, turnAndScales } from '../../core/transform/rigid.ts';

export type Freedom = 'rigid' | 'scaled' | 'affine';

const MOST_GAIN = 8;
const LONGEST_STEP_VOXELS = 1;

/** Each way to move, as the entries of an affine's first three rows that it changes. */
const entry = (n: number, opposite = -1): number[] =>
  Array.from({ length: 12 }, (_, m) => Number(m === n) - Number(m === opposite));
const RIGID = [entry(3), entry(7), entry(11), entry(1, 4), entry(2, 8), entry(6, 9)];
const WAYS: Record<Freedom, Matrix> = {
  rigid: new Matrix(RIGID),
  scaled: new Matrix([...RIGID, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]]),
  affine: Matrix.eye(12),
};
/** Where a force's terms hold each entry of the stiffness. */
const TENSOR = [3, 6, 7, 6, 4, 8, 7, 8, 5];

/** For each term, its sums weighted by the products of x, y, z and 1, in voxels from the middle. */
function weightedSums({ level, forces }: Comparer, context: Context): Float64Array {
  const slices = weighForces(level.cells, forces, context);
  const [depth, sums] = [level.cells.dims[2], new Float64Array(16 * WITH_TENSOR)];
  for (let k = 0; k < depth; k++) {
    const z = 2 * k - (depth - 1);
    for (let term = 0; term < WITH_TENSOR; term++) {
      const [from, to] = [(k * WITH_TENSOR + term) * WEIGHTINGS, 16 * term];
      const [one, x, y] = [slices[from], 2 * slices[from + 1], 2 * slices[from + 2]];
      sums[to] += 4 * slices[from + 3];
      sums[to + 1] += 4 * slices[from + 4];
      sums[to + 2] += x * z;
      sums[to + 3] += x;
      sums[to + 5] += 4 * slices[from + 5];
      sums[to + 6] += y * z;
      sums[to + 7] += y;
      sums[to + 10] += one * z * z;
      sums[to + 11] += one * z;
      sums[to + 15] += one;
    }
  }
  return sums;
}

/** The Gauss-Newton step, as the first three rows of an affine less the identity. */
function newtonStep(sums: Float64Array, freedom: Freedom): number[] | null {
  const [slopes, curvatures] = [new Matrix(12, 1), new Matrix(12, 12)];
  for (let n = 0; n < 12; n++) {
    slopes.set(n, 0, sums[16 * (n >> 2) + 4 * (n & 3) + 3]);
    for (let m = 0; m < 12; m++) {
      const product = 4 * Math.min(n & 3, m & 3) + Math.max(n & 3, m & 3);
      curvatures.set(n, m, sums[16 * TENSOR[3 * (n >> 2) + (m >> 2)] + product]);
    }
  }
  const ways = WAYS[freedom];
  const system = ways.mmul(curvatures).mmul(ways.transpose());
  if (!system.diag().every((value) => value > 1e-12)) return null;
  system.diag().forEach((value, n) => system.set(n, n, 1.001 * value));
  return ways
    .transpose()
    .mmul(solve(system, ways.mmul(slopes)))
    .to1DArray();
}

export interface Refinement {
  freedom: Freedom;
  comparison: Comparison;
  mostSteps: number;
  /** It stops once a step moves the region by less than this many voxels. */
  tolerance: number;
}

/** Improves an affine from the resting subject's world to the pulled one's. */
export function refine(
  comparer: Comparer,
  start: Affine,
  { freedom, comparison, mostSteps, tolerance }: Refinement,
  context: Context,
): Affine {
  const { grid } = comparer.level;
  const fromMiddle = compose(grid.affine, shiftBy(perAxis((a) => (grid.dims[a] - 1) / 2)));
  // How far each entry of a step moves a typical voxel.
  const levers = AXES.flatMap(() => [...grid.dims.map((side) => side / 4), 1]);
  let [affine, gain, last] = [start, 1, levers.map(() => 0)];
  for (let n = 0; n < mostSteps; n++) {
    comparer.findForces(affine, comparison);
    const step = newtonStep(weightedSums(comparer, context), freedom);
    if (!step) break;
    const moves = step.map((value, m) => value * levers[m]);
    const length = Math.hypot(...moves);
    // Detail that does not match stiffens the system, so steps that agree are lengthened.
    const repeated =
      moves.reduce((sum, move, m) => sum + move * last[m], 0) / (Math.hypot(...last) ** 2 || 1);
    gain =
      n === 0
        ? 1.5
        : Math.max(1, Math.min(MOST_GAIN, 2 * gain, gain / Math.max(0.01, 1 - repeated)));
    gain = Math.min(gain, LONGEST_STEP_VOXELS / length);
    last = moves;
    const rows = AXES.map((r) => [0, 1, 2, 3].map((c) => gain * step[4 * r + c] + Number(r === c)));
    affine = compose(
      compose(affine, fromMiddle),
      compose(kept(fromRows(rows), freedom), invert(fromMiddle)),
    );
    if (gain * length < tolerance) break;
  }
  return affine;
}

/** A step along a turn stretches a little, which this takes out again. */
function kept(step: Affine, freedom: Freedom): Affine {
  if (freedom === 'affine') return step;
  const { turn } = turnAndScales(step);
  return turn.map((value, n) => (n < 12 ? value * step[0] : step[n]));
}
