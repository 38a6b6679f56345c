import { AXES, compose, fromRows, perAxis, transformPoint } from '../geometry/affine.ts';
import type { Affine, Axis, Vec3 } from '../geometry/affine.ts';
import { TIE_NUDGE_MM, type Grid } from '../geometry/grid.ts';
import { offsetInWhole, type Window } from './window.ts';

/** The space between two parallel planes. */
export interface Slab {
  /** From the world to u and v within the planes, and the depth w across them. */
  toPlane: Affine;
  low: number;
  high: number;
}

/** The two other axes, then this one. */
export function axesAcross(normal: Axis): [Axis, Axis, Axis] {
  return [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2, normal];
}

/** Reorders coordinates so that this axis is the depth. */
export function depthLast(normal: Axis): Affine {
  return fromRows(axesAcross(normal).map((axis) => [...perAxis((a) => +(a === axis)), 0]));
}

/** How far from a plane the centre of a voxel that it cuts can lie. */
export function halfThickness(grid: Grid, toPlane: Affine): number {
  const m = compose(toPlane, grid.affine);
  return AXES.reduce<number>((sum, a) => sum + Math.abs(m[4 * a + 2]), 0) / 2;
}

/** Holds the centres of the voxels that a plane passes through, which are those a slice shows. */
export function sliceThrough(grid: Grid, toPlane: Affine, pointMm: Vec3): Slab {
  const depth = transformPoint(toPlane, pointMm)[2] + TIE_NUDGE_MM;
  const half = halfThickness(grid, toPlane);
  return { toPlane, low: depth - half, high: depth + half };
}

/** Visits the window's voxels whose centres lie in the slab, by their places in the whole array. */
export function forEachInSlab(
  window: Window,
  { toPlane, low, high }: Slab,
  visit: (at: number, u: number, v: number, w: number) => void,
): void {
  const [[nx, ny, nz], m] = [window.dims, compose(toPlane, window.affine)];
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const w = m[6] * j + m[10] * k + m[14];
      let [from, to] = [0, nx - 1];
      if (Math.abs(m[2]) > 1e-9) {
        const [a, b] = [(low - w) / m[2], (high - w) / m[2]];
        from = Math.max(from, Math.ceil(Math.min(a, b)));
        to = Math.min(to, Math.floor(Math.max(a, b)));
      } else if (w < low || w > high) continue;
      if (from > to) continue;
      const first = offsetInWhole(window, nx * (j + ny * k));
      const [u, v] = [m[4] * j + m[8] * k + m[12], m[5] * j + m[9] * k + m[13]];
      for (let i = from; i <= to; i++) visit(first + i, u + m[0] * i, v + m[1] * i, w + m[2] * i);
    }
  }
}
