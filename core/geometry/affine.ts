import { mat4, vec3 } from 'gl-matrix';

export type Vec3 = [number, number, number];
export type Axis = 0 | 1 | 2;
export const AXES: readonly Axis[] = [0, 1, 2];

/** Sixteen doubles, column by column, as gl-matrix and WebGL hold them. */
export type Affine = number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Builds an affine from its first three rows. */
export function fromRows(rows: readonly (readonly number[])[]): Affine {
  return [0, 1, 2, 3].flatMap((c) => [rows[0][c], rows[1][c], rows[2][c], c === 3 ? 1 : 0]);
}

export function toRows(affine: Affine): number[][] {
  return [0, 1, 2, 3].map((r) => [0, 1, 2, 3].map((c) => affine[4 * c + r] + 0));
}

export function scaleAndShift(scale: Vec3, shift: Vec3): Affine {
  return fromRows([
    [scale[0], 0, 0, shift[0]],
    [0, scale[1], 0, shift[1]],
    [0, 0, scale[2], shift[2]],
  ]);
}

export function column(affine: Affine, index: number): Vec3 {
  return [affine[4 * index], affine[4 * index + 1], affine[4 * index + 2]];
}

export function transformPoint(affine: Affine, point: Vec3): Vec3 {
  const result: Vec3 = [0, 0, 0];
  vec3.transformMat4(result, point, affine);
  return result;
}

/** The affine that applies `inner`, then `outer`. */
export function compose(outer: Affine, inner: Affine): Affine {
  const result: Affine = [];
  mat4.multiply(result, outer, inner);
  return result;
}

export function determinant(affine: Affine): number {
  return mat4.determinant(affine);
}

export function invert(affine: Affine): Affine {
  const result = new Array<number>(16).fill(0);
  if (!mat4.invert(result, affine)) throw new Error('The affine has no inverse.');
  return result;
}

export function perAxis(value: (axis: Axis) => number): Vec3 {
  return [value(0), value(1), value(2)];
}

export function distance(a: Vec3, b: Vec3): number {
  return vec3.distance(a, b);
}
