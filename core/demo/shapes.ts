import type { Vec3 } from '../geometry/affine.ts';

/** Roughly the distance to a surface in RAS millimetres: negative inside, exact in its sign. */
export type Shape = (x: number, y: number, z: number) => number;

export interface Ellipsoid {
  centreMm: Vec3;
  radiiMm: Vec3;
}

/** A positive pitch raises the anterior end. */
export function ellipsoid([cx, cy, cz]: Vec3, [rx, ry, rz]: Vec3, pitchDegrees = 0): Shape {
  const cos = Math.cos((pitchDegrees * Math.PI) / 180);
  const sin = Math.sin((pitchDegrees * Math.PI) / 180);
  const [wx, wy, wz] = [rx ** -2, ry ** -2, rz ** -2];
  const deepest = -Math.min(rx, ry, rz);
  return (x, y, z) => {
    const u = (x - cx) ** 2 * wx;
    const v = ((y - cy) * cos + (z - cz) * sin) ** 2 * wy;
    const w = ((z - cz) * cos - (y - cy) * sin) ** 2 * wz;
    const level = u + v + w;
    if (level === 0) return deepest;
    // One Newton step towards the surface, which overshoots near the centre.
    return Math.max(deepest, (level - Math.sqrt(level)) / Math.sqrt(u * wx + v * wy + w * wz));
  };
}

export function sphere(centre: Vec3, radius: number): Shape {
  return ellipsoid(centre, [radius, radius, radius]);
}

export function capsule([ax, ay, az]: Vec3, [bx, by, bz]: Vec3, from: number, to = from): Shape {
  const [dx, dy, dz] = [bx - ax, by - ay, bz - az];
  const weight = 1 / (dx * dx + dy * dy + dz * dz);
  return (x, y, z) => {
    const t = clamp(((x - ax) * dx + (y - ay) * dy + (z - az) * dz) * weight);
    const squared = (x - ax - t * dx) ** 2 + (y - ay - t * dy) ** 2 + (z - az - t * dz) ** 2;
    return Math.sqrt(squared) - from - t * (to - from);
  };
}

/** Capsules along a course, tapering from one radius to the other. */
export function tube(course: readonly Vec3[], from: number, to = from): Shape {
  const radius = (n: number): number => from + ((to - from) * n) / (course.length - 1);
  return union(
    ...course.slice(1).map((end, n) => capsule(course[n], end, radius(n), radius(n + 1))),
  );
}

export function union(...shapes: Shape[]): Shape {
  return shapes.reduce((a, b) => (x, y, z) => Math.min(a(x, y, z), b(x, y, z)));
}

/** A union whose creases are filled in over `reachMm`. */
export function blend(reachMm: number, ...shapes: Shape[]): Shape {
  return shapes.reduce((a, b) => (x, y, z) => softMin(a(x, y, z), b(x, y, z), reachMm));
}

export function intersect(a: Shape, b: Shape): Shape {
  return (x, y, z) => Math.max(a(x, y, z), b(x, y, z));
}

export function subtract(shape: Shape, hole: Shape): Shape {
  return (x, y, z) => Math.max(shape(x, y, z), -hole(x, y, z));
}

export function grow(shape: Shape, byMm: number): Shape {
  return (x, y, z) => shape(x, y, z) - byMm;
}

export function softMin(a: number, b: number, reach: number): number {
  return Math.min(a, b) - Math.max(0, reach - Math.abs(a - b)) ** 2 / (4 * reach);
}

export function clamp(value: number): number {
  return Math.max(0, Math.min(1, value));
}
