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
  function offsetOf(u: number, v: number, w: number): number {
    const x = indexOf(u, nx),
      y = indexOf(v, ny),
      z = indexOf(w, nz);
    return (x | y | z) < 0 ? -1 : x + nx * (y + ny * z);
  }
  // Where the rows run along an axis of the other grid, every row takes the same steps.
  const along = AXES.filter((axis) => Math.abs(m[axis]) > 1e-9);
  const [axis] = along;
  const isPlain = along.length === 1 && Math.abs(m[4 + axis]) + Math.abs(m[8 + axis]) < 1e-9;
  const steps = new Int32Array(to.dims[0]).map(
    (_, i) => [1, nx, nx * ny][axis] * indexOf(m[axis] * i + m[12 + axis] + 0.5, from.dims[axis]),
  );
  for (let k = 0, at = 0; k < to.dims[2]; k++) {
    for (let j = 0; j < to.dims[1]; j++, at += steps.length) {
      const place = perAxis((c) => m[4 + c] * j + m[8 + c] * k + m[12 + c] + 0.5);
      if (isPlain) place[axis] = 0;
      const [u, v, w] = place;
      const first = isPlain ? offsetOf(u, v, w) : -1;
      for (let i = 0; i < steps.length; i++) {
        if (!isPlain) {
          const offset = offsetOf(u + m[0] * i, v + m[1] * i, w + m[2] * i);
          if (offset >= 0) taken[at + i] = values[offset];
        } else if ((first | steps[i]) >= 0) taken[at + i] = values[first + steps[i]];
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
