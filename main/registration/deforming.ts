import { compose, scaleAndShift, type Affine } from '../../core/geometry/affine.ts';
import { voxelCount } from '../../core/geometry/grid.ts';
import type { Context } from '../../native/control.ts';
import { WITH_TRACE } from '../../native/matching.ts';
import { blur } from '../../native/sampling.ts';
import { stepShifts } from '../../native/warping.ts';
import type { Comparer, Comparison } from './comparing.ts';
import { gaussian } from './pyramid.ts';
import { regrid, unfold, type Shifts } from './shifts.ts';

/** The sigma that smooths the whole field after each step, as a share of the step's own. Below a voxel the steps would oscillate. */
const FIELD_SMOOTHING = 0.35;
/** Cells with less than this share of the mean stiffness mostly follow their neighbours. */
const DAMPING = 0.3;
const MOMENTUM = 0.7;
const LONGEST_STEP_VOXELS = 0.6;

export interface Deformation {
  comparison: Comparison;
  /** The Gaussian sigma that smooths each step. */
  smoothingVoxels: number;
  /** How many Gauss-Newton steps long each step is. */
  gain: number;
  steps: number;
}

/** Improves the shifts that come before an affine, by composing them with small smooth steps. */
export function deform(
  comparer: Comparer,
  affine: Affine,
  start: Shifts | null,
  { comparison, smoothingVoxels, gain, steps: count }: Deformation,
  context: Context,
): Shifts {
  const { level } = comparer;
  const { dims } = level.cells;
  const grid = {
    dims,
    affine: compose(level.grid.affine, scaleAndShift([2, 2, 2], [0.5, 0.5, 0.5])),
  };
  const size = voxelCount(grid);
  const shifts = start
    ? regrid(start, grid, level.spacingMm, context)
    : { grid, values: new Float32Array(3 * size), unitMm: level.spacingMm };
  const forces = new Float32Array(WITH_TRACE * size);
  const [steps, stepped] = [new Float32Array(3 * size), new Float32Array(3 * size)];
  const [fluid, elastic] = [smoothingVoxels, Math.max(1, FIELD_SMOOTHING * smoothingVoxels)].map(
    (s) => gaussian(s / 2),
  );
  let damping = 0;
  for (let n = 0; n < count; n++) {
    comparer.findForces(affine, comparison, shifts.values);
    blur(dims, comparer.forces, fluid, forces, context);
    if (n === 0) {
      const stiffness = forces.subarray(3 * size).reduce((sum, value) => sum + value);
      damping = (DAMPING * stiffness) / (level.count / 8) + 1e-9;
    }
    const stepping = { gain, damping, momentum: MOMENTUM, longest: LONGEST_STEP_VOXELS };
    stepShifts(dims, forces, stepping, [steps, shifts.values, stepped], context);
    blur(dims, stepped, elastic, shifts.values, context);
  }
  unfold(shifts, context);
  return shifts;
}
