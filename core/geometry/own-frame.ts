import { VOXEL_ARRAYS, voxelTypeOf, type VoxelArray } from '../volume.ts';
import { AXES, column, compose, fromRows, invert, perAxis } from './affine.ts';
import type { Affine } from './affine.ts';
import { TIE_NUDGE_MM, voxelCount, type Grid } from './grid.ts';
import { across, dot, unit } from './vectors.ts';

const ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/** The nearest voxel's value for each of another grid's, or 0 more than `slack` voxels beyond the edge. */
export function nearestOnto<Values extends VoxelArray>(
  to: Grid,
  from: Grid,
  values: Values,
  slack = 0,
): Values {
  const nudged = to.affine.map((value, n) => (n >= 12 && n < 15 ? value + TIE_NUDGE_MM : value));
  const [m, [nx, ny, nz]] = [compose(invert(from.affine), nudged), from.dims];
  const taken = new VOXEL_ARRAYS[voxelTypeOf(values)](voxelCount(to));
  const indexOf = (place: number, count: number): number =>
    place < -slack || place >= count + slack ? -1 : place < 0 ? 0 : Math.min(count - 1, place | 0);
  for (let k = 0, at = 0; k < to.dims[2]; k++) {
    for (let j = 0; j < to.dims[1]; j++) {
      const [u, v, w] = perAxis((c) => m[4 + c] * j + m[8 + c] * k + m[12 + c] + 0.5);
      for (let i = 0; i < to.dims[0]; i++, at++) {
        const x = indexOf(u + m[0] * i, nx),
          y = indexOf(v + m[1] * i, ny),
          z = indexOf(w + m[2] * i, nz);
        if ((x | y | z) >= 0) taken[at] = values[x + nx * (y + ny * z)];
      }
    }
  }
  return taken as Values;
}

/** The same voxels in the order that comes nearest to RAS. */
export function canonicalGrid({ dims, affine }: Grid): Grid {
  const ways = AXES.map((axis) => unit(column(affine, axis)));
  const fitOf = (order: number[]): number =>
    order.reduce((sum, axis, world) => sum + (1 + 1e-6 * world) * ways[axis][world] ** 2, 0);
  const order = ORDERS.reduce((best, each) => (fitOf(each) > fitOf(best) ? each : best));
  const rows = AXES.map((axis) => {
    const world = order.indexOf(axis);
    const sign = ways[axis][world] < 0 ? -1 : 1;
    return [...perAxis((a) => (a === world ? sign : 0)), sign < 0 ? dims[axis] - 1 : 0];
  });
  return { dims: perAxis((a) => dims[order[a]]), affine: compose(affine, fromRows(rows)) };
}

/**
 * An image in canonical order, in millimetres that start at its first voxel and follow its axes. What
 * is computed there depends neither on how the voxels were stored nor on how the origin was rounded.
 */
export function inOwnFrame<Held extends { grid: Grid; data: VoxelArray }>(
  image: Held,
): { own: Held; toWorld: Affine } {
  const canonical = canonicalGrid(image.grid);
  const steps = AXES.map((axis) => column(canonical.affine, axis));
  const x = unit(steps[0]);
  const y = unit(across(steps[1], x));
  const z = unit(across(across(steps[2], x), y));
  const affine = fromRows(
    [x, y, z].map((way) => [...steps.map((step) => Math.round(1e5 * dot(step, way)) / 1e5), 0]),
  );
  const isSame = canonical.affine.every((value, n) => value === image.grid.affine[n]);
  const data = isSame ? image.data : nearestOnto(canonical, image.grid, image.data);
  return {
    own: { ...image, grid: { dims: canonical.dims, affine }, data },
    toWorld: compose(canonical.affine, invert(affine)),
  };
}

export const movedGrid = ({ dims, affine }: Grid, by: Affine): Grid => ({
  dims,
  affine: compose(by, affine),
});
