import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Grid } from '../../core/geometry/grid.ts';
import { findDamage } from '../../core/labels/damage.ts';
import { sphereSteps } from '../../core/labels/sphere.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { labelsSmooth } from '../../main/operations/labels-smooth.ts';
import {
  anyGrid,
  atlasOf,
  centresOf,
  edit,
  idsFor,
  indicesOf,
  ORDERS,
  rowGrid,
  storedAs,
} from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { readAtlas } from '../support/volumes.ts';

function bruteForce(grid: Grid, ids: number[], radius: number) {
  const centres = centresOf(grid);
  return centres.map(([x, y, z], n) => {
    const votes = ids.filter(
      (_, m) =>
        Math.hypot(centres[m][0] - x, centres[m][1] - y, centres[m][2] - z) <= radius * 1.00001,
    );
    const count = (id: number) => votes.filter((vote) => vote === id).length;
    const [leader] = [...new Set(votes)].sort((a, b) => count(b) - count(a) || a - b);
    return count(ids[n]) === count(leader) ? ids[n] : leader;
  });
}

function smoothRow(values: number[], parameters = {}) {
  const result = edit(labelsSmooth, atlasOf(rowGrid(values.length, 0), values), {
    radius: 1,
    ...parameters,
  });
  return { ...result, ids: [...result.ids] };
}

describe('modal smoothing', () => {
  test.each([255, 65535, 2 ** 32 - 1])(
    'equals brute force with ids up to %d, on any threads',
    async (top) => {
      const cases = anyGrid(1, 6).chain((grid) =>
        fc.tuple(fc.constant(grid), idsFor(grid, [0, 1, top - 1, top])),
      );
      const radii = fc.constantFrom(0, 0.5, 0.75, 1, 1.5, 10);
      await fc.assert(
        fc.property(
          cases,
          radii,
          fc.integer({ min: 1, max: 9 }),
          ([grid, values], radius, threads) => {
            const { ids } = edit(labelsSmooth, atlasOf(grid, values), { radius }, threads);
            expect([...ids]).toEqual(bruteForce(grid, values, radius));
          },
        ),
      );
    },
  );

  test('the radius is inclusive, also for a voxel size in single precision', () => {
    const sphere = (size: number, radius: number) =>
      sphereSteps(
        storedAs(ORDERS[0], [20, 20, 20], Array(3).fill(Math.fround(size)), [0, 0, 0]),
        radius,
      ).length / 3;
    // Lattice points in a ball: OEIS A000605.
    expect([sphere(0.25, 0.25), sphere(0.25, 0.5), sphere(0.2, 1)]).toEqual([7, 33, 515]);
    expect(sphere(0.25, 0.499)).toBe(27);
  });

  test('0 votes, a tie keeps the voxel, and nothing votes from beyond the edge', () => {
    expect(smoothRow([0, 1, 0, 0]).ids).toEqual([0, 0, 0, 0]);
    expect(smoothRow([3, 2, 1]).ids).toEqual([3, 2, 1]);
    expect(smoothRow([1, 0, 0]).ids).toEqual([1, 0, 0]);
    expect(smoothRow([0, 0]).data).toEqual({ changedVoxels: 0, damage: [] });
  });

  test('a radius below a voxel is pointed out', () => {
    expect(smoothRow([0, 1, 0], { radius: 0.5 }).report.warnings.join()).toMatch(/only one voxel/);
  });

  test('a chosen label leaves the others untouched', () => {
    const { ids, data } = smoothRow([1, 1, 0, 1, 1, 2, 1, 1, 0, 0, 3, 0], { labels: [1] });
    expect([ids, data.changedVoxels]).toEqual([[1, 1, 1, 1, 1, 2, 1, 1, 0, 0, 3, 0], 1]);
  });

  test('what vanishes or splits is named, and can be protected', () => {
    const grid = storedAs(ORDERS[0], [17, 9, 7], [1, 1, 1], [-8, -3, -3]);
    const values = centresOf(grid).map(([x, y, z]): number => {
      const dumbbell = Math.hypot(Math.abs(x) - 5, y, z) <= 2.5 || (y === 0 && z === 0);
      return dumbbell ? 1 : y === 4 && z === 0 && Math.abs(x) < 3 ? 2 : 0;
    });
    const atlas = atlasOf(grid, values, [{ id: 2, name: 'claustrum' }]);
    expect(edit(labelsSmooth, atlas, { radius: 1 }).report.harmed).toEqual([
      { id: 2, text: 'claustrum (2) vanishes' },
      { id: 1, text: 'Label 1 (1) splits' },
    ]);
    const { ids, data } = edit(labelsSmooth, atlas, { radius: 1, protect: [2] });
    expect([...ids].map((id) => id === 2)).toEqual(values.map((id) => id === 2));
    expect(data.damage).toMatchObject([{ id: 1, fate: 'splits' }]);
  });

  test('losing one side is reported, and two sides are no split', () => {
    expect(smoothRow([1, 1, 0, 0, 1, 1]).data.damage).toEqual([]);
    expect(smoothRow([1, 1, 0, 0, 1, 0]).data.damage).toMatchObject([{ fate: 'loses a part' }]);
  });

  test('a split is what a flood fill through faces, edges and corners finds', async () => {
    const cases = anyGrid(1, 5).chain((grid) =>
      fc.tuple(fc.constant(grid), idsFor(grid, [0, 0, 0, 0, 1])),
    );
    await fc.assert(
      fc.property(cases, ([grid, after]) => {
        const left = indicesOf(grid).filter((_, n) => after[n]);
        const reached = new Set(left.slice(0, 1));
        for (const p of reached) {
          for (const q of left) if (q.every((v, c) => Math.abs(v - p[c]) <= 1)) reached.add(q);
        }
        const fates = left.length ? (reached.size < left.length ? ['splits'] : []) : ['vanishes'];
        const found = findDamage(
          grid,
          new Uint8Array(after.length).fill(1),
          Uint8Array.from(after),
        );
        expect(found.map(({ fate }) => fate)).toEqual(fates);
      }),
      { numRuns: 300 },
    );
  });

  test.skipIf(!hasData || !hasOracle)("SARM comes out as SciPy's vote counts say", async () => {
    const result = edit(labelsSmooth, (await readAtlas(data.sarm05)).atlas, { radius: 1 }, 2);
    const out = join(scratch(), 'out.nii');
    await writeAtlas(out, result, false);
    const [wrong, vanished] = python(
      `from scipy import ndimage
ids = np.asarray(nib.load(args[0]).dataobj)[..., 0, 5].astype(int)
ball = (((np.indices((5, 5, 5)) - 2) ** 2).sum(0) <= 4).astype(int)
best, most = np.zeros_like(ids), np.zeros_like(ids)
for n, box in enumerate(ndimage.find_objects(ids + 1)):
    if box is None: continue
    box = tuple(slice(max(0, s.start - 2), s.stop + 2) for s in box)
    own = (ids[box] == n).astype(int)
    score = 2 * ndimage.correlate(own, ball, mode='constant') + own
    best[box][score > most[box]] = n
    most[box] = np.maximum(most[box], score)
result = [(best != np.asarray(nib.load(args[1]).dataobj)).sum(), np.setdiff1d(ids, best)]`,
      [data.sarm05, out],
    );
    expect(wrong).toBe(0);
    const harmed = result.report.harmed!.filter(({ text }) => text.endsWith('vanishes'));
    expect(harmed.map(({ id }) => id)).toEqual(vanished);
  });
});
