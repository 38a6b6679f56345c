import { perAxis, type Vec3 } from '../geometry/affine.ts';
import type { Mesh } from './surface.ts';

export interface Ray {
  fromMm: Vec3;
  /** A unit vector. */
  way: Vec3;
}

export interface Hit {
  distanceMm: number;
  /** The triangle's vertices, and the share that each has in the place. */
  vertices: Vec3;
  shares: Vec3;
  /** It met the triangle from behind, and so came from inside a closed mesh. */
  leaves: boolean;
}

export function alongRay({ fromMm, way }: Ray, distanceMm: number): Vec3 {
  return perAxis((axis) => fromMm[axis] + distanceMm * way[axis]);
}

/** The first triangle on a ray, by Möller and Trumbore's test. One click needs no tree. */
export function firstHit({ points: p, triangles: t }: Mesh, { fromMm, way }: Ray): Hit | null {
  const [[ox, oy, oz], [dx, dy, dz]] = [fromMm, way];
  let first: Hit | null = null;
  for (let n = 0; n < t.length; n += 3) {
    const a = 3 * t[n],
      b = 3 * t[n + 1],
      c = 3 * t[n + 2];
    const ux = p[b] - p[a],
      uy = p[b + 1] - p[a + 1],
      uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a],
      vy = p[c + 1] - p[a + 1],
      vz = p[c + 2] - p[a + 2];
    const hx = dy * vz - dz * vy,
      hy = dz * vx - dx * vz,
      hz = dx * vy - dy * vx;
    const sx = ox - p[a],
      sy = oy - p[a + 1],
      sz = oz - p[a + 2];
    const facing = ux * hx + uy * hy + uz * hz;
    const u = (sx * hx + sy * hy + sz * hz) / facing;
    if (!(u >= 0 && u <= 1)) continue;
    const qx = sy * uz - sz * uy,
      qy = sz * ux - sx * uz,
      qz = sx * uy - sy * ux;
    const v = (dx * qx + dy * qy + dz * qz) / facing;
    const distanceMm = (vx * qx + vy * qy + vz * qz) / facing;
    if (v < 0 || u + v > 1 || distanceMm < 0 || (first && distanceMm >= first.distanceMm)) continue;
    const vertices = perAxis((corner) => t[n + corner]);
    first = { distanceMm, vertices, shares: [1 - u - v, u, v], leaves: facing < 0 };
  }
  return first;
}

/** The same place on another shape of the surface. */
export function placeOn(
  points: Float32Array,
  { vertices, shares }: Pick<Hit, 'vertices' | 'shares'>,
): Vec3 {
  return perAxis((c) => vertices.reduce((sum, v, n) => sum + shares[n] * points[3 * v + c], 0));
}

export function nearestCorner({ vertices, shares }: Hit): number {
  return vertices[shares.indexOf(Math.max(...shares))];
}
