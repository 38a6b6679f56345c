import { AXES, type Vec3 } from '../../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset, voxelSizeMm } from '../../../core/geometry/grid.ts';
import { voxelVolumeMm3, type Grid } from '../../../core/geometry/grid.ts';
import { boxOfMask, where } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import type { Context } from '../../../native/control.ts';
import { filterByTaps, type Image } from '../../../native/sampling.ts';
import { factorBand, newBand, solveBand, type Band } from './band.ts';
import { basisAlong, gathering, latticeOver, splineOn, SUPPORT } from './lattice.ts';

export interface Smoothness {
  /** Between the spline's control points. */
  spacingMm: number;
  /** The cost of bending: a wave 2π times this long is fitted at half its height. */
  stiffnessMm: number;
}

export const SMOOTHNESS: Smoothness = { spacingMm: 12, stiffnessMm: 5 };

/** A slope costs next to nothing: just enough to settle it where the data lie in one plane. */
const SLOPE_MM = 1000;
/** More than single precision errs by, so that the equations stay positive definite. */
const ROUNDING = 1e-5;
const DIFFERENCES = [[1], [-1, 1], [1, -2, 1]];
/** The orders of the derivatives along each axis whose squares are paid for, and how often. */
const BENDING: [orders: Vec3, share: number][] = [
  [[2, 0, 0], 1],
  [[0, 2, 0], 1],
  [[0, 0, 2], 1],
  [[1, 1, 0], 2],
  [[1, 0, 1], 2],
  [[0, 1, 1], 2],
  [[1, 0, 0], SLOPE_MM ** -2],
  [[0, 1, 0], SLOPE_MM ** -2],
  [[0, 0, 1], SLOPE_MM ** -2],
];

/** DᵀD, where D takes a derivative by differences along a row of control points. */
function squaredDerivative(order: number, points: number, stepMm: number): Float64Array {
  const [stencil, matrix] = [DIFFERENCES[order], new Float64Array(points * points)];
  for (let first = 0; first + order < points; first++) {
    for (const [m, a] of stencil.entries()) {
      for (const [n, b] of stencil.entries())
        matrix[(first + m) * points + first + n] += (a * b) / stepMm ** (2 * order);
    }
  }
  return matrix;
}

/** `products` has the weighted sums of each pair of the spline's functions, as `gathering` orders them. */
function normalMatrix(lattice: Grid, products: Float32Array, bendingCost: number): Band {
  const [[nx, ny, nz], steps, far] = [lattice.dims, voxelSizeMm(lattice), SUPPORT - 1];
  const band = newBand(voxelCount(lattice), far * (nx * ny + nx + 1));
  const terms = BENDING.map(([orders, share]) => {
    const [x, y, z] = AXES.map((a) => squaredDerivative(orders[a], lattice.dims[a], steps[a]));
    return { x, y, z, cost: share * bendingCost };
  });
  const pair = (a: number, b: number): number => SUPPORT * Math.min(a, b) + Math.abs(a - b);
  for (let row = 0; row < band.size; row++) {
    const [i, j, k] = voxelOfOffset(lattice, row);
    for (let w = Math.max(0, k - far); w <= k; w++) {
      for (let v = Math.max(0, j - far); v <= Math.min(ny - 1, j + far); v++) {
        for (let u = Math.max(0, i - far); u <= Math.min(nx - 1, i + far); u++) {
          const column = u + nx * (v + ny * w);
          if (column > row) continue;
          let entry =
            products[pair(i, u) + SUPPORT * nx * (pair(j, v) + SUPPORT * ny * pair(k, w))];
          if (column === row) entry *= 1 + ROUNDING;
          for (const { x, y, z, cost } of terms)
            entry += cost * x[i * nx + u] * y[j * ny + v] * z[k * nz + w];
          band.entries[(row + 1) * band.reach + column] = entry;
        }
      }
    }
  }
  return band;
}

/**
 * Fits a cubic B-spline to values on the weights' grid, by weighted least squares with a cost for
 * bending. The equations are factored once, so each further fit is cheap. Only the weights' ratios count.
 */
export function splineFitter(
  { grid, values: weights }: Image,
  { spacingMm, stiffnessMm }: Smoothness,
  context: Context,
): (values: Float32Array) => Image {
  const box = boxOfMask(
    grid.dims,
    where(weights.length, (at) => weights[at] > 0),
  );
  if (!box) throw new Problem('No voxel is left to fit a bias field to.', 'Check the mask.');
  let [sum, squares] = [0, 0];
  for (let at = 0; at < weights.length; at++) {
    sum += weights[at];
    squares += weights[at] ** 2;
  }
  const lattice = latticeOver(grid, box, spacingMm);
  const bases = AXES.map((axis) => basisAlong(lattice, grid, axis));
  const [singly, inPairs] = [false, true].map((pairs) =>
    AXES.map((axis) => gathering(bases[axis], lattice.dims[axis], pairs)),
  );
  const products = new Float32Array(SUPPORT ** 3 * voxelCount(lattice));
  filterByTaps(grid.dims, weights, inPairs, products, context);
  const cellWeight = ((squares / sum) * voxelVolumeMm3(lattice)) / voxelVolumeMm3(grid);
  const band = normalMatrix(lattice, products, cellWeight * stiffnessMm ** 4);
  factorBand(band);
  const [weighted, sides] = [new Float32Array(weights.length), new Float32Array(band.size)];
  return (values) => {
    for (let at = 0; at < weights.length; at++)
      weighted[at] = weights[at] > 0 ? weights[at] * values[at] : 0;
    filterByTaps(grid.dims, weighted, singly, sides, context);
    return { grid: lattice, values: solveBand(band, sides) };
  };
}

/**
 * The smooth logarithm of a field, from the logarithms of measured over expected intensities. It covers
 * their grid, or `onto`, which must have the same axes. Voxels that are missing or weigh 0 do not count.
 */
export function fitBiasField(
  { grid, values }: Image,
  weights: Float32Array,
  context: Context,
  { onto = grid, ...smoothness }: Partial<Smoothness> & { onto?: Grid } = {},
): Float32Array {
  const usable = new Float32Array(weights.length);
  for (let at = 0; at < usable.length; at++)
    if (weights[at] > 0 && Number.isFinite(values[at] * weights[at])) usable[at] = weights[at];
  const fit = splineFitter({ grid, values: usable }, { ...SMOOTHNESS, ...smoothness }, context);
  return splineOn(fit(values), onto, context);
}
