import { compose, scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import type { Mapping } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import { movePoints, placePoints, type Points } from '../../native/sampling.ts';

/** Few enough for their coordinates to stay in the processor's cache. */
const POINTS_AT_ONCE = 1 << 16;
/** Kept between calls, as fresh memory costs more to touch than to fill. */
let room = new Float32Array();

/** The centres of a grid's voxels, carried by a mapping. */
export function carryCentres(
  grid: Grid,
  mapping: Mapping,
  context: Context,
  points: Points = new Float32Array(3 * voxelCount(grid)),
): Points {
  // Affines are joined in double precision for as long as no warp comes between.
  const [first, ...rest] = mapping;
  if (Array.isArray(first)) {
    return carryCentres({ ...grid, affine: compose(first, grid.affine) }, rest, context, points);
  }
  placePoints(grid, points, context);
  for (const step of mapping) movePoints(points, step, context);
  return points;
}

/** Visits the carried centres a few slices at a time, with the range of voxels that they are. Calls must not nest. */
export function forEachSlab(
  { dims: [nx, ny, nz], affine }: Grid,
  mapping: Mapping,
  context: Context,
  visit: (points: Points, start: number, end: number) => void,
): void {
  const depth = Math.min(nz, Math.ceil(POINTS_AT_ONCE / (nx * ny)));
  if (room.length < 3 * nx * ny * depth) room = new Float32Array(3 * nx * ny * depth);
  for (let k = 0; k < nz; k += depth) {
    const slab: Grid = {
      dims: [nx, ny, Math.min(depth, nz - k)],
      affine: compose(affine, scaleAndShift([1, 1, 1], [0, 0, k])),
    };
    const [start, count] = [nx * ny * k, voxelCount(slab)];
    visit(carryCentres(slab, mapping, context, room.subarray(0, 3 * count)), start, start + count);
  }
}
