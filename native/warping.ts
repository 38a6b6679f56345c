import { invert, type Vec3 } from '../core/geometry/affine.ts';
import type { Warp } from '../core/transform/transform.ts';
import { callKernel, doubles, ints } from './addon.ts';
import type { Context } from './control.ts';

/** A step is gain * force / (stiffness + damping) + momentum * the last step, up to `longest`. */
export interface Stepping {
  gain: number;
  damping: number;
  momentum: number;
  longest: number;
}

/** Composes shifts with a step, which replaces `steps`. */
export function stepShifts(
  cells: Vec3,
  forces: Float32Array,
  { gain, damping, momentum, longest }: Stepping,
  [steps, shifts, result]: Float32Array[],
  context: Context,
): void {
  const stepping = [gain, damping, momentum, longest];
  callKernel('stepShifts', context, ints(cells), forces, ...stepping, steps, shifts, result);
}

/** The volume that each point and its neighbours span, by central differences. */
export function spannedVolumes(
  dims: Vec3,
  points: Float32Array,
  result: Float32Array,
  context: Context,
): void {
  callKernel('determinants', context, ints(dims), points, 0, 0, result);
}

/** For shifts on a cubic grid, the least of the eight volumes that each node spans with others. */
export function leastVolumes(
  dims: Vec3,
  shifts: Float32Array,
  spacing: number,
  result: Float32Array,
  context: Context,
): void {
  callKernel('determinants', context, ints(dims), shifts, spacing, 1, result);
}

export function invertShifts(
  { grid, shiftsMm }: Warp,
  toleranceMm: number,
  context: Context,
): Float32Array {
  const result = new Float32Array(shiftsMm.length);
  const toVoxel = doubles(invert(grid.affine));
  callKernel('invertShifts', context, ints(grid.dims), shiftsMm, toVoxel, toleranceMm, result);
  return result;
}
