import { AXES, invert, perAxis, transformPoint } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import type { Mesh } from '../mesh/surface.ts';

/** The cortex between two surfaces that share their vertices. Each triangle spans a prism of it. */
export interface Ribbon {
  white: Mesh;
  pial: Mesh;
}

/** A mesh's vertices as voxel indices, which need not be whole. */
export function inVoxels({ points }: Mesh, grid: Grid, nudgeMm = 0): Float64Array {
  const [toVoxel, indices] = [invert(grid.affine), new Float64Array(points.length)];
  for (let n = 0; n < points.length; n += 3) {
    const [x, y, z] = [points[n] + nudgeMm, points[n + 1] + nudgeMm, points[n + 2] + nudgeMm];
    indices.set(transformPoint(toVoxel, [x, y, z]), n);
  }
  return indices;
}

/** The part between two depths, where 0 is white and 1 is pial, and `marginMm` more on each side. */
export function layerOf({ white, pial }: Ribbon, from: number, to: number, marginMm = 0): Ribbon {
  function at(depth: number, beyondMm: number): Mesh {
    const [inner, outer, points] = [white.points, pial.points, white.points.slice()];
    for (let n = 0; n < points.length; n += 3) {
      const column = perAxis((axis) => outer[n + axis] - inner[n + axis]);
      const share = depth + beyondMm / (Math.hypot(...column) || 1);
      for (const axis of AXES) points[n + axis] += share * column[axis];
    }
    return { points, triangles: white.triangles };
  }
  return { white: at(from, -marginMm), pial: at(to, marginMm) };
}

/** The share of a mesh's vertices that no voxel holds. */
export function shareOutside(mesh: Mesh, grid: Grid): number {
  const indices = inVoxels(mesh, grid);
  let outside = 0;
  for (let n = 0; n < indices.length; n += 3)
    if (AXES.some((a) => indices[n + a] < -0.5 || indices[n + a] > grid.dims[a] - 0.5)) outside++;
  return (3 * outside) / indices.length;
}
