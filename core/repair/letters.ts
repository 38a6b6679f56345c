import { z } from 'zod';
import { field } from '../api/fields.ts';
import { AXES, column, type Axis } from '../geometry/affine.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { Problem } from '../problem.ts';

/** The world axis that an array axis runs along, and which way. */
export interface Heading {
  axis: Axis;
  sign: number;
}

const PERMUTATIONS = AXES.flatMap((a) =>
  AXES.filter((b) => b !== a).map((b) => [a, b, 3 - a - b] as Axis[]),
);

export const ALL_ORDERS = PERMUTATIONS.flatMap((axes) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((n) =>
    axes.map((axis, a) => ((n >> a) & 1 ? 'LPI' : 'RAS')[axis]).join(''),
  ),
);

export const AXES_FIELD = field(z.string(), {
  label: 'Axes',
  summary:
    'Where the three array axes point to, such as RAS or LPI. AFNI names where they start, so its RAI is LPS here.',
});

export function headingsOf(letters: string): Heading[] {
  const order = letters.trim().toUpperCase();
  if (!ALL_ORDERS.includes(order)) {
    throw new Problem(
      `"${letters}" is no axis order.`,
      'Give one letter each of R or L, A or P, and S or I, in any order.',
    );
  }
  return [...order].map((letter) => {
    const at = 'RASLPI'.indexOf(letter);
    return { axis: (at % 3) as Axis, sign: at < 3 ? 1 : -1 };
  });
}

/** Each array axis gets a world axis of its own, however oblique the grid is. */
export function nearestHeadings(grid: Grid): Heading[] {
  const sizes = voxelSizeMm(grid);
  const along = (a: number, axis: Axis): number => column(grid.affine, a)[axis] / sizes[a];
  const fit = (axes: Axis[]): number =>
    axes.reduce<number>((sum, axis, a) => sum + along(a, axis) ** 2, 0);
  const best = PERMUTATIONS.reduce((most, axes) => (fit(axes) > fit(most) ? axes : most));
  return best.map((axis, a) => ({ axis, sign: along(a, axis) < 0 ? -1 : 1 }));
}
