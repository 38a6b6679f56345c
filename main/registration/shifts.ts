import { AXES, column, compose, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelCount, voxelSizeMm, type Grid } from '../../core/geometry/grid.ts';
import type { Warp } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import { blur, filterByTaps } from '../../native/sampling.ts';
import { leastVolumes } from '../../native/warping.ts';
import { gaussian, tapsAround } from './pyramid.ts';
import { invertWarp } from './warps.ts';

/** No part of a warp may be squeezed to less than this share of its volume. */
const LEAST_JACOBIAN = 0.1;
/** Shifts are rounded to this share of a cell, which halves their files. */
const PRECISION = 2 ** -11;

/** Shifts on a cubic RAS grid, in a unit of their own. */
export interface Shifts {
  grid: Grid;
  values: Float32Array;
  unitMm: number;
}

/** The same shifts on another cubic RAS grid. Beyond their own they fade to 0 over `fade` cells. */
export function regrid(
  from: Shifts,
  grid: Grid,
  unitMm: number,
  context: Context,
  fade = Infinity,
): Shifts {
  const [[before], [after]] = [from.grid, grid].map(voxelSizeMm);
  const taps = AXES.map((a) => {
    const first = (column(grid.affine, 3)[a] - column(from.grid.affine, 3)[a]) / before;
    const centres = Array.from({ length: grid.dims[a] }, (_, n) => first + (n * after) / before);
    const found = tapsAround(centres, from.grid.dims[a], 0.999, (d) => Math.max(0, 1 - d));
    const weights = found.weights.map((weight, n) => {
      const centre = centres[Math.floor(n / found.width)];
      const beyond = Math.max(0, -centre, centre - from.grid.dims[a] + 1);
      return weight * Math.max(0, 1 - beyond / fade) * (a === 0 ? from.unitMm / unitMm : 1);
    });
    return { ...found, weights };
  });
  const [old, size] = [voxelCount(from.grid), voxelCount(grid)];
  const values = new Float32Array(3 * size);
  for (const a of AXES) {
    const part = from.values.subarray(a * old, (a + 1) * old);
    filterByTaps(from.grid.dims, part, taps, values.subarray(a * size, (a + 1) * size), context);
  }
  return { grid, values, unitMm };
}

function leastOf(values: Float32Array): number {
  let least = Infinity;
  for (let n = 0; n < values.length; n++) if (values[n] < least) least = values[n];
  return least;
}

/** Smooths the shifts, in place and only where they come close to folding, until they do not. */
export function unfold({ grid, values, unitMm }: Shifts, context: Context): void {
  const [size, spacing] = [voxelCount(grid), voxelSizeMm(grid)[0] / unitMm];
  const [volumes, least] = [new Float32Array(size), LEAST_JACOBIAN * spacing ** 3];
  let room: Float32Array[] | undefined;
  for (let round = 0; ; round++) {
    leastVolumes(grid.dims, values, spacing, volumes, context);
    if (leastOf(volumes) >= least) return;
    const [near, smooth] = (room ??= [new Float32Array(size), new Float32Array(3 * size)]);
    for (let n = 0; n < size; n++) volumes[n] = volumes[n] < 1.5 * least ? 1 : 0;
    const sigma = 1 + round / 4;
    blur(grid.dims, volumes, gaussian(sigma), near, context);
    blur(grid.dims, values, gaussian(sigma), smooth, context);
    for (let n = 0; n < size; n++) {
      const share = Math.min(1, 10 * sigma * near[n]);
      for (let m = n; share > 0 && m < values.length; m += size)
        values[m] += share * (smooth[m] - values[m]);
    }
  }
}

function roundShifts({ grid, shiftsMm }: Warp): void {
  const step = 2 ** Math.floor(Math.log2(voxelSizeMm(grid)[0])) * PRECISION;
  for (let n = 0; n < shiftsMm.length; n++)
    shiftsMm[n] = Math.floor(shiftsMm[n] / step + 0.5) * step;
}

/** The shifts on a wider grid, on whose faces they are 0, so that the warp has no tear. */
export function asWarp(shifts: Shifts, context: Context): Warp {
  const { dims, affine } = shifts.grid;
  let longest = 0;
  for (let n = 0; n < shifts.values.length; n++)
    longest = Math.max(longest, Math.abs(shifts.values[n]));
  const fade = Math.max(
    3,
    Math.ceil((1.5 * longest * shifts.unitMm) / voxelSizeMm(shifts.grid)[0]),
  );
  const grid: Grid = {
    dims: perAxis((a) => dims[a] + 2 * fade),
    affine: compose(affine, scaleAndShift([1, 1, 1], [-fade, -fade, -fade])),
  };
  return { grid, shiftsMm: regrid(shifts, grid, 1, context, fade).values };
}

export function finishWarps(shifts: Shifts, context: Context): { forward: Warp; inverse: Warp } {
  const forward = asWarp(shifts, context);
  unfold({ grid: forward.grid, values: forward.shiftsMm, unitMm: 1 }, context);
  roundShifts(forward);
  // An inverse that is exact at its nodes cuts every curve short between them. Sharpening it by a
  // twelfth of its second difference is the least-squares cure.
  const exact = invertWarp(forward, context);
  const inverse = { grid: exact.grid, shiftsMm: new Float32Array(exact.shiftsMm.length) };
  blur(exact.grid.dims, exact.shiftsMm, Float32Array.of(7 / 6, -1 / 12), inverse.shiftsMm, context);
  unfold({ grid: inverse.grid, values: inverse.shiftsMm, unitMm: 1 }, context);
  roundShifts(inverse);
  return { forward, inverse };
}
