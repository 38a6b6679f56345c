import { mat4 } from 'gl-matrix';
import { expect } from 'vitest';
import { compose, fromRows, type Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import type { Space, Transform, Warp } from '../../core/transform/transform.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { invertWarp } from '../../main/registration/warps.ts';
import { centresOf, contextWith, ORDERS, storedAs } from './grids.ts';

/** A box of some 30 mm near the origin, in one of the 48 orders, turned about a slanted axis. */
export function tiltedSpace(order: number, radians: number): Space {
  const { dims, affine } = storedAs(ORDERS[order], [24, 30, 20], [1.25, 1, 1.5], [-13, -16, -12]);
  const grid = {
    dims,
    affine: compose(mat4.fromRotation([], radians, [1, 2, 3]) as number[], affine),
  };
  return { grid, header: newHeader(grid) };
}

export const SKEWED = fromRows([
  [1.05, 0.12, -0.07, 1.5],
  [-0.1, 0.93, 0.15, -2.25],
  [0.04, -0.11, 1.1, 0.75],
]);

export const PROBES: Vec3[] = [
  [0, 0, 0],
  [5.3, -4.1, 2.7],
  [-6.2, 3.3, -4.9],
  [2.1, 6.6, 5.2],
];

export function volumeOf({ grid, header }: Space, value: (worldMm: Vec3) => number) {
  return newVolume(grid, Float32Array.from(centresOf(grid), value), header);
}

function wavyWarp(grid: Grid): Warp {
  const shifts = centresOf(grid).map(([x, y, z]) => [
    Math.sin(y / 6),
    0.8 * Math.cos(z / 7),
    0.6 * Math.sin(x / 5 + 1),
  ]);
  return { grid, shiftsMm: Float32Array.from([0, 1, 2].flatMap((a) => shifts.map((s) => s[a]))) };
}

/** From an oblique right-handed grid to an oblique left-handed one, with no symmetry to hide behind. */
export function wavyTransform() {
  const [fixed, moving] = [tiltedSpace(3, 0.2), tiltedSpace(8, -0.3)];
  const forward = wavyWarp(fixed.grid);
  const warps = { forward, inverse: invertWarp(forward, contextWith()) };
  return { fixed, moving, affine: SKEWED, warps } satisfies Transform;
}

export function expectNear(
  found: ArrayLike<number> | Vec3[],
  wanted: number[] | Vec3[],
  within: number,
) {
  const [a, b] = [Array.from<number | Vec3>(found).flat(), wanted.flat()];
  expect(a.length).toBe(b.length);
  expect(a.reduce((most, value, n) => Math.max(most, Math.abs(value - b[n])), 0)).toBeLessThan(
    within,
  );
}
