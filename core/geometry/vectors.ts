import type { Vec3 } from './affine.ts';

export const RADIANS = Math.PI / 180;

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const times = (a: Vec3, by: number): Vec3 => [a[0] * by, a[1] * by, a[2] * by];

/** `from` + `by` × `way`. */
export function stepped(from: Vec3, way: Vec3, by = 1): Vec3 {
  return [from[0] + by * way[0], from[1] + by * way[1], from[2] + by * way[2]];
}

export const midpoint = (a: Vec3, b: Vec3): Vec3 => times(stepped(a, b), 0.5);

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export const lengthOf = (a: Vec3): number => Math.sqrt(dot(a, a));

export const unit = (a: Vec3): Vec3 => times(a, 1 / lengthOf(a));

/** What is left of a vector at right angles to a unit vector. */
export const across = (a: Vec3, way: Vec3): Vec3 => stepped(a, way, -dot(a, way));

/** Exact for small angles too, which an arc cosine is not. */
export function angleDeg(a: Vec3, b: Vec3): number {
  return Math.atan2(lengthOf(cross(a, b)), dot(a, b)) / RADIANS;
}

/** Turns a direction as an affine does, without its shift. */
export function turned(m: readonly number[], [x, y, z]: Vec3): Vec3 {
  return [
    m[0] * x + m[4] * y + m[8] * z,
    m[1] * x + m[5] * y + m[9] * z,
    m[2] * x + m[6] * y + m[10] * z,
  ];
}
