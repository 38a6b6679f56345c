import { AXES, compose, invert, perAxis, scaleAndShift } from '../../../core/geometry/affine.ts';
import type { Axis } from '../../../core/geometry/affine.ts';
import { voxelCount, voxelSizeMm, type Box, type Grid } from '../../../core/geometry/grid.ts';
import type { Context } from '../../../native/control.ts';
import { filterByTaps, type Image, type Taps } from '../../../native/sampling.ts';

/** A cubic B-spline rests on four control points along each axis. */
export const SUPPORT = 4;
/** It bounds the cost of a fit, whatever size a header claims. */
const MOST_POINTS = 2500;
/** Of a cell: the room on each side of the data, in which the field levels off. */
const MARGIN = 0.5;

/** Control points, up to `spacingMm` apart, for a box of a grid's voxels. */
export function latticeOver(grid: Grid, { min, max }: Box, spacingMm: number): Grid {
  const sizes = voxelSizeMm(grid);
  const lengths = perAxis((a) => max[a] - min[a] + 1);
  const cells = perAxis((a) => Math.ceil((lengths[a] * sizes[a]) / spacingMm));
  const dims = perAxis((a) => cells[a] + 2 * MARGIN + SUPPORT - 1);
  const steps = perAxis((a) => Math.max(lengths[a] / cells[a], spacingMm / 2 / sizes[a]));
  const first = perAxis((a) => (min[a] + max[a] - (dims[a] - 1) * steps[a]) / 2);
  const lattice = { dims, affine: compose(grid.affine, scaleAndShift(steps, first)) };
  return voxelCount(lattice) > MOST_POINTS
    ? latticeOver(grid, { min, max }, 1.1 * spacingMm)
    : lattice;
}

/** The spline's weights at each voxel along one axis of a grid that is parallel to the lattice. */
export function basisAlong(lattice: Grid, grid: Grid, axis: Axis): Taps {
  const toLattice = compose(invert(lattice.affine), grid.affine);
  const cells = lattice.dims[axis] - SUPPORT + 1;
  const starts = new Int32Array(grid.dims[axis]);
  const weights = new Float32Array(SUPPORT * starts.length);
  for (let n = 0; n < starts.length; n++) {
    const given = toLattice[5 * axis] * n + toLattice[12 + axis] - 1;
    const inner = Math.max(MARGIN, Math.min(cells - MARGIN, given));
    const place = inner + MARGIN * Math.tanh((given - inner) / MARGIN);
    starts[n] = Math.min(cells - 1, Math.floor(place));
    const t = place - starts[n];
    const [outer, middle] = [(u: number) => u ** 3 / 6, (u: number) => u ** 3 / 2 - u * u + 2 / 3];
    weights.set([outer(1 - t), middle(t), middle(1 - t), outer(t)], SUPPORT * n);
  }
  return { width: SUPPORT, starts, weights };
}

/**
 * Taps that gather voxels into control points. With `pairs` there are four outputs for each point,
 * which weigh by its function times that of itself and of each of the next three.
 */
export function gathering(basis: Taps, points: number, pairs: boolean): Taps {
  const { length } = basis.starts;
  const weightOf = (point: number, n: number): number => {
    const tap = point - basis.starts[n];
    return tap >= 0 && tap < SUPPORT ? basis.weights[SUPPORT * n + tap] : 0;
  };
  const each = pairs ? SUPPORT : 1;
  const rows = Array.from({ length: points * each }, (_, row) => {
    const point = Math.floor(row / each);
    return Float32Array.from(
      { length },
      (_, n) => weightOf(point, n) * (pairs ? weightOf(point + (row % each), n) : 1),
    );
  });
  const firsts = rows.map((row) => Math.max(0, row.findIndex(Boolean)));
  const width = Math.max(1, ...rows.map((row, n) => row.findLastIndex(Boolean) - firsts[n] + 1));
  const starts = Int32Array.from(firsts, (first) => Math.min(first, length - width));
  const weights = new Float32Array(rows.length * width);
  rows.forEach((row, n) => weights.set(row.subarray(starts[n], starts[n] + width), n * width));
  return { width, starts, weights };
}

/** A spline's values on a grid with its axes, which may be finer, or reach farther. */
export function splineOn(spline: Image, grid: Grid, context: Context): Float32Array {
  const values = new Float32Array(voxelCount(grid));
  const bases = AXES.map((axis) => basisAlong(spline.grid, grid, axis));
  filterByTaps(spline.grid.dims, spline.values, bases, values, context);
  return values;
}
