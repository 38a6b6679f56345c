import { perAxis, scaleAndShift } from '../../../core/geometry/affine.ts';
import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelOfOffset, voxelSizeMm, type Box, type Grid } from '../../../core/geometry/grid.ts';
import { blockSteps } from '../../../core/cortex/lattice.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';

/** No distance from an outline is told beyond this. */
export const DEEPEST_MM = 5;
/** The outline is smoothed to this detail before its normals are taken. */
const DETAIL_MM = 2;
/** A sheet of cells this thick has no gaps, however it is slanted. */
const HALF_SHEET_MM = 0.55;
/** Where the distance climbs more slowly, two sides of a crack or a blade meet. */
const LEAST_SLOPE = 0.3;
/** The cosine between the normals of neighbours. */
const LEAST_ALIKE = 0.5;

/** Points on a mask's outline, about one to the square millimetre. */
export interface Outline {
  /** For each point, its cell in the lattice. */
  cells: number[];
  /** Three numbers for each point. Normals lead outwards. */
  pointsMm: number[];
  normals: number[];
  /** Each point is among its own. */
  neighbours: number[][];
}

/** Cubes of 1 mm along R, A and S, so that the scan's axes decide nothing. */
export function latticeOver({ min, max }: Box): Grid {
  const first = perAxis((a) => Math.floor(min[a]));
  const dims = perAxis((a) => Math.ceil(max[a]) - first[a] + 1);
  return { dims, affine: scaleAndShift([1, 1, 1], first) };
}

/** How many millimetres each voxel lies outside a mask. They are negative within it. */
export function heightsOf(grid: Grid, inside: Uint8Array): Image {
  const halfMm = Math.min(...voxelSizeMm(grid)) / 2;
  const values = squaredDistances(grid, inside, 1, DEEPEST_MM + halfMm);
  const depths = squaredDistances(grid, inside, 0, DEEPEST_MM + halfMm);
  for (let at = 0; at < values.length; at++) {
    const mm = Math.min(DEEPEST_MM, Math.sqrt(values[at] + depths[at]) - halfMm);
    values[at] = inside[at] ? -mm : mm;
  }
  return { grid, values };
}

/** Where the field of view cuts a mask, it has no outline. */
export function outlineOf(heights: Image, lattice: Grid, context: Context): Outline {
  const smooth = shrink(heights, 1, context, { detailMm: DETAIL_MM });
  const mm = valuesOn(lattice, [], smooth, NaN, context);
  const [nx, ny] = lattice.dims;
  const strides = [1, nx, nx * ny];
  const [cells, pointsMm, normals]: number[][] = [[], [], []];
  const pointIn = new Int32Array(mm.length).fill(-1);
  for (let at = 0; at < mm.length; at++) {
    if (!(Math.abs(mm[at]) <= HALF_SHEET_MM)) continue;
    const rise = perAxis((a) => (mm[at + strides[a]] - mm[at - strides[a]]) / 2);
    const slope = Math.hypot(...rise);
    if (!(slope >= LEAST_SLOPE)) continue;
    pointIn[at] = cells.push(at) - 1;
    voxelOfOffset(lattice, at).forEach((index, a) => {
      normals.push(rise[a] / slope);
      pointsMm.push(lattice.affine[12 + a] + index - (mm[at] * rise[a]) / slope ** 2);
    });
  }
  const steps = blockSteps(lattice);
  const neighbours = cells.map((at, n) => {
    const alike: number[] = [];
    for (const step of steps) {
      const other = pointIn[at + step];
      if (!(other >= 0)) continue;
      let cosine = 0;
      for (let a = 0; a < 3; a++) cosine += normals[3 * n + a] * normals[3 * other + a];
      if (cosine > LEAST_ALIKE) alike.push(other);
    }
    return alike;
  });
  return { cells, pointsMm, normals, neighbours };
}

/** Averages each point's row of values with its neighbours'. A round reaches about a millimetre. */
export function shared(neighbours: number[][], rows: Float32Array, rounds: number): Float32Array {
  if (rounds === 0) return rows;
  const [width, means] = [rows.length / neighbours.length, new Float32Array(rows.length)];
  neighbours.forEach((others, n) => {
    const weight = 1 / others.length;
    for (const other of others)
      for (let c = 0; c < width; c++) means[n * width + c] += weight * rows[other * width + c];
  });
  return shared(neighbours, means, rounds - 1);
}
