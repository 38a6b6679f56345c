import * as fc from 'fast-check';
import { checkParameters } from '../../core/api/fields.ts';
import { fromRows, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { newLabelArray, type Atlas } from '../../core/labels/atlas.ts';
import { EMPTY_TABLE, mergeLabels } from '../../core/labels/table.ts';
import { newHeader } from '../../core/volume.ts';
import { type Operation } from '../../main/operations/operation.ts';
import { newControl } from '../../native/control.ts';

const PERMUTATIONS = ['012', '021', '102', '120', '201', '210'].map((p) => [...p].map(Number));

/** The 48 ways to store a volume: the world axis and the direction of each array axis. */
export const ORDERS = PERMUTATIONS.flatMap((axes) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((n) => ({
    axes,
    signs: axes.map((_, a) => ((n >> a) & 1 ? -1 : 1)),
  })),
);

/** The same voxel centres in any order. Counts, sizes and the lowest centre are in RAS. */
export function storedAs(
  { axes, signs }: (typeof ORDERS)[0],
  counts: number[],
  sizes: number[],
  lowMm: number[],
): Grid {
  const rows = [0, 1, 2].map((r) => [
    ...axes.map((axis, a) => (axis === r ? signs[a] * sizes[r] : 0)),
    lowMm[r] + (signs[axes.indexOf(r)] < 0 ? (counts[r] - 1) * sizes[r] : 0),
  ]);
  return { dims: axes.map((axis) => counts[axis]) as Vec3, affine: fromRows(rows) };
}

/** Voxels of 1 mm along x, from left to right. */
export const rowGrid = (count: number, firstMm: number) =>
  storedAs(ORDERS[0], [count, 1, 1], [1, 1, 1], [firstMm, 0, 0]);

export function indicesOf(grid: Grid) {
  const [nx, ny] = grid.dims;
  return Array.from({ length: voxelCount(grid) }, (_, n): Vec3 => [
    n % nx,
    Math.floor(n / nx) % ny,
    Math.floor(n / nx / ny),
  ]);
}

export function centresOf(grid: Grid) {
  const a = grid.affine;
  const along = (r, i, j, k) => a[r] * i + a[4 + r] * j + a[8 + r] * k + a[12 + r];
  return indicesOf(grid).map(([i, j, k]): Vec3 => [
    along(0, i, j, k),
    along(1, i, j, k),
    along(2, i, j, k),
  ]);
}

export const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 9973 }).map((n) => min + ((max - min) * n) / 9973);
export const triple = <T>(value: fc.Arbitrary<T>) => fc.tuple(value, value, value);

/** Anisotropic grids around the origin, in any order, of which half are oblique and sheared. */
export function anyGrid(least: number, most: number) {
  const tilts = fc.oneof(fc.constant([0, 0, 0]), triple(between(-0.4, 0.4)));
  const counts = triple(fc.integer({ min: least, max: most }));
  const sizes = triple(fc.constantFrom(0.5, 0.6, 0.75, 1));
  return fc
    .tuple(fc.constantFrom(...ORDERS), counts, sizes, tilts)
    .map(([order, n, mm, [p, q, r]]): Grid => {
      const { dims, affine: a } = storedAs(
        order,
        n,
        mm,
        n.map((count, axis) => (-(count - 1) * mm[axis]) / 2),
      );
      const tilt = [
        [1, -p, q],
        [p, 1, -r],
        [-q, r, 1],
      ];
      const rows = tilt.map((t) =>
        [0, 4, 8, 12].map((c) => t[0] * a[c] + t[1] * a[c + 1] + t[2] * a[c + 2]),
      );
      return { dims, affine: fromRows(rows) };
    });
}

export function idsFor(grid: Grid, choices: number[]) {
  const length = voxelCount(grid);
  return fc.array(fc.constantFrom(...choices), { minLength: length, maxLength: length });
}

export function atlasOf(
  grid: Grid,
  values: number[],
  labels: Parameters<typeof mergeLabels>[1] = [],
): Atlas {
  const ids = newLabelArray(values.length, Math.max(...values));
  ids.set(values);
  const present = [...new Set(values)].filter(Boolean).map((id) => ({ id }));
  return {
    grid,
    header: newHeader(grid),
    ids,
    table: mergeLabels(EMPTY_TABLE, [...present, ...labels]),
  };
}

export const contextWith = (threads = 1) => ({ control: newControl(), threads });

export function edit(operation: Operation, atlas: Atlas, parameters: object, threads = 1) {
  const { outputs, data, report } = operation.run(
    { in: atlas },
    checkParameters(operation, parameters),
    contextWith(threads),
  );
  return { ...(outputs.in as Atlas), data: data as Record<string, unknown>, report };
}
