import { z } from 'zod';
import { field } from '../api/fields.ts';
import type { Axis, Vec3 } from '../geometry/affine.ts';
import { boxAround, offsetAt, type Grid } from '../geometry/grid.ts';
import { windowOn, windowOnWorld, type Window } from '../labels/window.ts';
import { Problem } from '../problem.ts';
import { rounded } from '../wording.ts';

/** By the world axis that they cut across. */
export const PLANES = ['sagittal', 'coronal', 'axial'] as const;
export type Plane = (typeof PLANES)[number];

export const normalOf = (plane: Plane): Axis => PLANES.indexOf(plane) as Axis;

export const pointSchema = (): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> =>
  z.tuple([z.number(), z.number(), z.number()]);

/** The app fills these from the pointer, or from the cursor. */
export const AT_FIELD = {
  at: field(pointSchema(), { label: 'At', summary: 'The place, in RAS millimetres.' }),
};
export const PLANE_FIELD = {
  plane: field(z.enum(PLANES), { label: 'Plane', summary: 'The slice to work in.' }),
};
export const PLANE_OR_VOLUME_FIELD = {
  plane: field(z.enum(PLANES).optional(), {
    label: 'Plane',
    summary: 'Stay in this slice. Without it, work in 3D.',
  }),
};
export const OUTLINE_FIELD = {
  points: field(z.array(pointSchema()).min(3), {
    label: 'The number of points',
    type: 'points',
    summary: 'Three or more vertices in RAS millimetres, all in one plane.',
  }),
};

export function offsetWithin(grid: Grid, worldMm: Vec3): number {
  const at = offsetAt(grid, worldMm);
  if (at >= 0) return at;
  throw new Problem(
    `${worldMm.map((mm) => rounded(mm)).join(', ')} lies outside the label volume.`,
    'Choose a place within it.',
  );
}

/** A reach of 0 has no limit. */
export function windowAround(grid: Grid, worldMm: Vec3, reachMm: number): Window {
  return reachMm > 0
    ? windowOnWorld(grid, boxAround([worldMm], reachMm))
    : windowOn(grid, { min: [0, 0, 0], max: grid.dims });
}

/** The squared millimetres from each voxel's centre to a point. */
export function squaresFrom(
  { affine: m }: Grid,
  [x, y, z]: Vec3,
): (i: number, j: number, k: number) => number {
  return (i, j, k) =>
    (m[0] * i + m[4] * j + m[8] * k + m[12] - x) ** 2 +
    (m[1] * i + m[5] * j + m[9] * k + m[13] - y) ** 2 +
    (m[2] * i + m[6] * j + m[10] * k + m[14] - z) ** 2;
}
