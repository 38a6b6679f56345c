import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { beginStroke, extendStroke, type Brush } from '../../core/labels/brush.ts';
import {
  applyPatch,
  changedVoxels,
  clearingPatch,
  diffLabels,
  invertPatch,
  netPatch,
} from '../../core/labels/patch.ts';
import {
  anyGrid,
  atlasOf,
  between,
  centresOf,
  indicesOf,
  ORDERS,
  rowGrid,
  storedAs,
  triple,
} from '../support/grids.ts';

function paint(
  grid: Grid,
  points: Vec3[],
  { radiusMm = 1, ...brush }: Partial<Brush> & { radiusMm?: number },
  start: number[] = [],
) {
  const ids = new Uint32Array(voxelCount(grid));
  ids.set(start);
  const stroke = beginStroke(grid, ids, { flatAxis: null, id: 1, ...brush });
  const patches = points.map((point) => {
    const patch = extendStroke(stroke, point, radiusMm);
    applyPatch(ids, patch);
    return patch;
  });
  return { ids, patch: netPatch(ids, patches) };
}

function distanceToPath(p: number[], path: number[][]) {
  const distances = path.map((b, n) => {
    const a = path[Math.max(0, n - 1)];
    const along = b.reduce((sum, _, c) => sum + (p[c] - a[c]) * (b[c] - a[c]), 0);
    const t = Math.max(0, Math.min(1, along / Math.hypot(...b.map((v, c) => v - a[c])) ** 2 || 0));
    return Math.hypot(...p.map((v, c) => v - a[c] - t * (b[c] - a[c])));
  });
  return Math.min(...distances);
}

describe('the brush', () => {
  const paths = fc.array(triple(between(-7, 7)), { minLength: 1, maxLength: 3 });
  const radii = between(1.2, 3);

  test('as a ball paints the centres within its radius of the path', async () => {
    await fc.assert(
      fc.property(anyGrid(6, 12), paths, radii, (grid, path, radiusMm) => {
        const { ids } = paint(grid, path, { radiusMm });
        const wrong = centresOf(grid).filter((centre, n) => {
          const beyond = distanceToPath(centre, path) - radiusMm;
          return Math.abs(beyond) > 1e-5 && ids[n] !== +(beyond < 0);
        });
        expect(wrong).toEqual([]);
      }),
    );
  });

  test('as a disc paints those of them whose voxel the slice passes through', async () => {
    const cubeCorners = indicesOf({ dims: [2, 2, 2], affine: [] });
    const slices = fc.tuple(fc.constantFrom<Axis>(0, 1, 2), between(-1, 1));
    await fc.assert(
      fc.property(anyGrid(6, 12), paths, radii, slices, (grid, free, radiusMm, [flatAxis, at]) => {
        const path = free.map((point) => point.with(flatAxis, at) as Vec3);
        const { ids } = paint(grid, path, { radiusMm, flatAxis });
        const heights = cubeCorners.map((corner) =>
          corner.reduce((sum, c, a) => sum + (c - 0.5) * grid.affine[4 * a + flatAxis], 0),
        );
        const wrong = centresOf(grid).filter((centre, n) => {
          const beyond = Math.max(
            distanceToPath(centre.with(flatAxis, at), path) - radiusMm,
            Math.abs(centre[flatAxis] - at) - Math.max(...heights),
          );
          return Math.abs(beyond) > 2e-4 && ids[n] !== +(beyond < 0);
        });
        expect(wrong).toEqual([]);
      }),
    );
  });

  test('includes its rim, and on a face between slices takes one, in all 48 orders', () => {
    for (const order of ORDERS) {
      const grid = storedAs(order, [7, 7, 7], [0.5, 0.5, 0.5], [-1.5, -1.5, -1.5]);
      // Lattice points within 2 of the origin: 33 in space, 13 in the plane.
      expect(changedVoxels(paint(grid, [[0, 0, 0]], {}).patch)).toBe(33);
      const { ids } = paint(grid, [[0, 0.25, 0]], { flatAxis: 1 });
      expect(centresOf(grid).flatMap(([, y], n) => (ids[n] ? y : []))).toEqual(Array(13).fill(0.5));
    }
  });

  test('leaves no gap in a fast stroke, however thin', async () => {
    await fc.assert(
      fc.property(anyGrid(8, 12), fc.nat(), fc.nat(), between(0, 0.7), (grid, a, b, radiusMm) => {
        const [centres, voxels] = [centresOf(grid), indicesOf(grid)];
        const [from, to] = [a % centres.length, b % centres.length];
        const { ids } = paint(grid, [centres[from], centres[to]], { radiusMm });
        const painted = [...ids.keys()].filter((n) => ids[n]);
        const reached = new Set([from]);
        for (const n of reached) {
          for (const m of painted) {
            if (voxels[m].every((v, c) => Math.abs(v - voxels[n][c]) <= 1)) reached.add(m);
          }
        }
        expect([ids[from], ids[to], reached.has(to)]).toEqual([1, 1, true]);
      }),
    );
  });

  test('does not join points on different slices', () => {
    const { ids } = paint(
      rowGrid(4, 0),
      [
        [0, 0, 0],
        [3, 0, 0],
      ],
      { flatAxis: 0 },
    );
    expect([...ids]).toEqual([1, 0, 0, 1]);
  });

  test.each([
    ['a large id', { id: 16777217 }, Array(4).fill(16777217)],
    ['nothing', { id: 0 }, [0, 0, 0, 0]],
  ])('paints %s, and its patch undoes that', (_, brush, expected) => {
    const start = [0, 255, 256, 0];
    const { ids, patch } = paint(
      rowGrid(4, 0),
      [
        [3, 0, 0],
        [0, 0, 0],
        [3, 0, 0],
      ],
      brush,
      start,
    );
    expect([...ids]).toEqual(expected);
    expect([...applyPatch(ids, invertPatch(patch))]).toEqual(start);
  });
});

describe('a patch', () => {
  const runs = fc.array(fc.tuple(fc.constantFrom(0, 0, 1, 255, 256, 16777217), fc.nat(9)), {
    maxLength: 8,
  });
  const volume = runs.map((each) => {
    const values = each.flatMap(([id, length]) => Array(length).fill(id));
    return atlasOf(rowGrid(37, 0), [...values, ...Array(37).fill(0)].slice(0, 37)).ids;
  });

  test('leads from one volume to another and back, whatever their widths', async () => {
    await fc.assert(
      fc.property(volume, volume, (before, after) => {
        const patch = diffLabels(before, after);
        expect(changedVoxels(patch)).toBe([...before].filter((id, n) => id !== after[n]).length);
        const applied = applyPatch(before.slice(), patch);
        expect([...applied]).toEqual([...after]);
        expect([...applyPatch(applied, invertPatch(patch))]).toEqual([...before]);
      }),
      { numRuns: 500 },
    );
  });

  test('clears the given labels and no others', async () => {
    await fc.assert(
      fc.property(volume, (ids) => {
        const cleared = applyPatch(ids.slice(), clearingPatch(ids, new Set([1, 256])));
        expect([...cleared]).toEqual([...ids].map((id) => (id === 1 || id === 256 ? 0 : id)));
      }),
    );
  });
});
