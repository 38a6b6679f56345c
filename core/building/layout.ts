import { z } from 'zod';
import { field } from '../api/fields.ts';
import { AXES, fromRows, type Axis, type Vec3 } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import { Problem } from '../problem.ts';
import { rounded } from '../wording.ts';

/** The animal's own, in pairs along x, y and z: first where the coordinate falls. */
export const DIRECTIONS = [
  'left',
  'right',
  'posterior',
  'anterior',
  'inferior',
  'superior',
] as const;
export type Direction = (typeof DIRECTIONS)[number];

export const axisOf = (direction: Direction): Axis => (DIRECTIONS.indexOf(direction) >> 1) as Axis;
export const signOf = (direction: Direction): number => 2 * (DIRECTIONS.indexOf(direction) & 1) - 1;
export const opposite = (direction: Direction): Direction =>
  DIRECTIONS[DIRECTIONS.indexOf(direction) ^ 1];

/** A picture cannot tell its side, so no direction has a default. */
export const LAYOUT_FIELDS = {
  right: field(z.enum(DIRECTIONS), {
    label: 'Right edge',
    summary: 'The side of the animal that is at the right edge of each picture.',
  }),
  top: field(z.enum(DIRECTIONS), {
    label: 'Top edge',
    summary: 'The side of the animal that is at the top edge of each picture.',
  }),
  towards: field(z.enum(DIRECTIONS), {
    label: 'Run towards',
    summary: 'The side of the animal towards which each section lies from the one before.',
  }),
  pixel: field(z.number().min(0.001).max(10), {
    label: 'Pixel',
    summary: 'The width and height of a pixel.',
    unit: 'mm',
  }),
  spacing: field(z.number().min(0.001).max(20), {
    label: 'Spacing',
    summary: 'The distance from one section to the next.',
    unit: 'mm',
  }),
  first: field(z.number().default(0), {
    label: 'First at',
    summary: "The first section's x, y or z in RAS. The left hemisphere has x below 0.",
    unit: 'mm',
  }),
  zeroColumn: field(z.number().optional(), {
    label: 'Zero column',
    summary: 'The pixel column at 0 mm, counted from 0 at the left edge. Default: the middle.',
  }),
  zeroRow: field(z.number().optional(), {
    label: 'Zero row',
    summary: 'The pixel row at 0 mm, counted from 0 at the top edge. Default: the middle.',
  }),
};
export const layoutSchema = z.object(LAYOUT_FIELDS);
export type Layout = z.output<typeof layoutSchema>;

/** The grid whose voxel (i, j, k) is the pixel in column i and row j of section k. */
export function gridOfStack(layout: Layout, dims: Vec3): Grid {
  const { right, top, towards, pixel, spacing, first } = layout;
  if (new Set([right, top, towards].map(axisOf)).size < 3) {
    throw new Problem(
      `The directions ${right}, ${top} and ${towards} do not cross at right angles.`,
      'Use one of left and right, one of anterior and posterior, and one of superior and inferior.',
    );
  }
  const { zeroColumn = (dims[0] - 1) / 2, zeroRow = (dims[1] - 1) / 2 } = layout;
  const [across, down] = [signOf(right) * pixel, -signOf(top) * pixel];
  const rows = AXES.map((axis) =>
    axis === axisOf(right)
      ? [across, 0, 0, -across * zeroColumn]
      : axis === axisOf(top)
        ? [0, down, 0, -down * zeroRow]
        : [0, 0, signOf(towards) * spacing, first],
  );
  return { dims, affine: fromRows(rows) };
}

export function planeName({ towards }: Pick<Layout, 'towards'>): string {
  return ['sagittal', 'coronal', 'axial'][axisOf(towards)];
}

/** Where someone stands who sees the animal as the picture shows it. */
export function seenFrom({ right, top }: Pick<Layout, 'right' | 'top'>): string {
  const [a, b] = [axisOf(right), axisOf(top)];
  const sign = signOf(right) * signOf(top) * ((a + 1) % 3 === b ? 1 : -1);
  const places = [
    "the animal's left",
    "the animal's right",
    'behind',
    'the front',
    'below',
    'above',
  ];
  return places[2 * (3 - a - b) + +(sign > 0)];
}

export function positionMm({ towards, spacing, first }: Layout, slice: number): number {
  return first + signOf(towards) * spacing * slice;
}

/** Such as "x = -7 mm, in the left hemisphere". */
export function describePosition(layout: Layout, slice: number): string {
  const [axis, mm] = [axisOf(layout.towards), rounded(positionMm(layout, slice))];
  const side = +mm === 0 ? 'on the midline' : `in the ${+mm < 0 ? 'left' : 'right'} hemisphere`;
  return `${'xyz'[axis]} = ${mm} mm${axis === 0 ? `, ${side}` : ''}`;
}
