import {
  compose,
  invert,
  perAxis,
  scaleAndShift,
  type Affine,
  type Axis,
} from '../geometry/affine.ts';
import { TIE_NUDGE_MM, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { runsOf } from '../labels/runs.ts';
import { depthLast, halfThickness } from '../labels/slab.ts';
import { withoutIncidentals } from './incidental.ts';

/** Empty slices between two drawn ones. Depths are in millimetres. */
export interface Gap {
  /** The planes that were drawn in. */
  depths: [number, number];
  /** The last drawn voxel centre before it, and the first after it. */
  low: number;
  high: number;
}

/** A shape seen as a stack of parallel slices, some of them drawn. */
export interface Stack {
  toPlane: Affine;
  gaps: Gap[];
  /** The depth that the drawn slices take up together, which is least in the planes they lie in. */
  drawnMm: number;
  /** The slices in gaps that hold a line or a speck. */
  passed: number;
}

function stackIn(grid: Grid, whole: Uint8Array, toPlane: Affine, widestMm: number): Stack {
  const [m, [nx, ny]] = [compose(toPlane, grid.affine), grid.dims];
  const stepMm = Math.max(...perAxis((a) => Math.abs(m[4 * a + 2])));
  const { mask, slices: passed } = withoutIncidentals(grid, whole, m, widestMm);
  const { starts, lengths } = runsOf(mask, nx);
  const spans = Array.from(starts, (start, n) => {
    const row = Math.floor(start / nx);
    const first = m[2] * (start % nx) + m[6] * (row % ny) + m[10] * Math.floor(row / ny) + m[14];
    const last = first + m[2] * (lengths[n] - 1);
    return [Math.min(first, last), Math.max(first, last)];
  }).sort((a, b) => a[0] - b[0]);
  const drawn: number[][] = [];
  for (const [from, to] of spans) {
    const last = drawn.at(-1);
    if (last && from - last[1] < stepMm * 1.01) last[1] = Math.max(last[1], to);
    else drawn.push([from, to]);
  }
  // A plane that is oblique to the array takes voxels whose centres lie on both sides of it.
  const halfMm = halfThickness(grid, toPlane);
  const spread = halfMm > stepMm / 2 + TIE_NUDGE_MM ? halfMm : 0;
  const inset = ([from, to]: number[]): number => Math.min(spread, (to - from) / 2);
  const gaps = drawn.slice(1).map((after, n): Gap => {
    const [low, high] = [drawn[n][1], after[0]];
    return { low, high, depths: [low - inset(drawn[n]), high + inset(after)] };
  });
  return { toPlane, gaps, passed, drawnMm: drawn.reduce((sum, [from, to]) => sum + to - from, 0) };
}

/**
 * Slices drawn here are planes of the world, and those from other programs are planes of the array.
 * On an oblique grid the two differ, and the mask shows which it was drawn in.
 */
export function stackOf(grid: Grid, mask: Uint8Array, normal: Axis, widestMm: number): Stack {
  const sizeMm = voxelSizeMm(grid);
  const nearness = perAxis((a) => Math.abs(grid.affine[4 * a + normal]) / sizeMm[a]);
  const axis = nearness.indexOf(Math.max(...nearness)) as Axis;
  const toArrayMm = compose(scaleAndShift(sizeMm, [0, 0, 0]), invert(grid.affine));
  const inArray = stackIn(grid, mask, compose(depthLast(axis), toArrayMm), widestMm);
  if (nearness[axis] > 1 - 1e-9) return inArray;
  const inWorld = stackIn(grid, mask, depthLast(normal), widestMm);
  return inWorld.drawnMm < inArray.drawnMm ? inWorld : inArray;
}
