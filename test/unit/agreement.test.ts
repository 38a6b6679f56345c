import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureAgreement } from '../../core/comparing/agreement.ts';
import { differenceMap } from '../../core/comparing/difference.ts';
import { countVotes, vote } from '../../core/comparing/voting.ts';
import { distance, type Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { PointTree } from '../../core/geometry/nearest.ts';
import { anyGrid, between, centresOf, idsFor, indicesOf, ORDERS } from '../support/grids.ts';
import { rowGrid, storedAs, triple } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';

const agreement = (grid: Grid, a: number[], b: number[]) =>
  measureAgreement(grid, Uint32Array.from(a), Uint32Array.from(b), () => undefined);
const nearestMm = (point: Vec3, set: Vec3[]) => Math.min(...set.map((p) => distance(p, point)));

function shapeOf(grid: Grid, ids: number[], id: number) {
  const [indices, centres] = [indicesOf(grid), centresOf(grid)];
  const inside = new Set(indices.filter((_, n) => ids[n] === id).map(String));
  const isOpen = (voxel: Vec3) =>
    [0, 1, 2].some((a) => [-1, 1].some((s) => !inside.has(String(voxel.with(a, voxel[a] + s)))));
  return {
    all: centres.filter((_, n) => ids[n] === id),
    surface: centres.filter((_, n) => ids[n] === id && isOpen(indices[n])),
  };
}

test('the tree finds the nearest point, also among repeated ones', async () => {
  const point = triple(fc.oneof(between(-9, 9), fc.constant(1)));
  const points = fc.array(point, { minLength: 1, maxLength: 300, size: 'max' });
  await fc.assert(
    fc.property(points, fc.array(point), (set, asked) => {
      const tree = new PointTree(Float64Array.from([...set, ...Array(20).fill(set[0])].flat()));
      for (const each of asked)
        expect(tree.distanceTo(...each)).toBeCloseTo(nearestMm(each, set), 9);
    }),
  );
});

describe('comparison', () => {
  test('follows the definitions on any grid, sheared ones too', async () => {
    // Mostly one id, so that shapes have an inside.
    const choices = [...Array(12).fill(16777217), 0, 2];
    const cases = anyGrid(1, 7).chain((grid) =>
      fc.tuple(fc.constant(grid), idsFor(grid, choices), idsFor(grid, choices)),
    );
    await fc.assert(
      fc.property(cases, ([grid, a, b]) => {
        const { labels } = agreement(grid, a, b);
        expect(labels.map(({ id }) => id)).toEqual(
          [2, 16777217].filter((id) => [...a, ...b].includes(id)),
        );
        for (const { id, dice, jaccard, hausdorffMm, meanSurfaceMm } of labels) {
          const [p, q] = [shapeOf(grid, a, id), shapeOf(grid, b, id)];
          const both = a.filter((each, n) => each === id && b[n] === id).length;
          expect(dice).toBeCloseTo((2 * both) / (p.all.length + q.all.length), 12);
          expect(jaccard).toBeCloseTo(dice / (2 - dice), 12);
          if (!p.all.length || !q.all.length) {
            expect([hausdorffMm, meanSurfaceMm]).toEqual([null, null]);
            continue;
          }
          const eachWay = (x: Vec3[], y: Vec3[]) => [
            ...x.map((point) => nearestMm(point, y)),
            ...y.map((point) => nearestMm(point, x)),
          ];
          expect(hausdorffMm).toBeCloseTo(Math.max(...eachWay(p.all, q.all)), 9);
          const gaps = eachWay(p.surface, q.surface);
          expect(meanSurfaceMm).toBeCloseTo(gaps.reduce((x, y) => x + y) / gaps.length, 9);
        }
      }),
      { numRuns: 40 },
    );
  });

  const grid = storedAs(ORDERS[29], [30, 24, 16], [0.5, 0.6, 1], [-7, -7, -7]);
  const ball = (centre: Vec3, from: number, to: number) =>
    centresOf(grid).map((p) => +(distance(p, centre) >= from && distance(p, centre) <= to));

  test('a hollow counts to its centre, which is where the result points', () => {
    const centre: Vec3 = [0, 0.2, 0];
    const [{ hausdorffMm, farthestAt }] = agreement(
      grid,
      ball(centre, 0, 6),
      ball(centre, 2.99, 6),
    ).labels;
    expect(hausdorffMm).toBeCloseTo(3, 9);
    expect(distance(farthestAt!, centre)).toBeCloseTo(0, 9);
  });

  test.skipIf(!hasOracle)("agrees with SciPy's distance maps", () => {
    const [a, b] = [ball([0, 0, 0], 0, 5), ball([2, -1, 3], 1.5, 6)];
    const expected = python(
      `from scipy import ndimage as nd
a, b = [np.array(args[k], bool).reshape(args['dims'], order='F') for k in 'ab']
away = lambda m: nd.distance_transform_edt(~m, sampling=args['mm'])
p, q = [m & ~nd.binary_erosion(m) for m in (a, b)]
gaps = np.concatenate([away(q)[p], away(p)[q]])
result = [max(away(a)[b].max(), away(b)[a].max()), np.percentile(gaps, 95), gaps.mean()]`,
      { a, b, dims: grid.dims, mm: ORDERS[29].axes.map((axis) => [0.5, 0.6, 1][axis]) },
    );
    const [{ hausdorffMm, hausdorff95Mm, meanSurfaceMm }] = agreement(grid, a, b).labels;
    expect([hausdorffMm, hausdorff95Mm, meanSurfaceMm]).toEqual(
      expected.map((mm) => expect.closeTo(mm, 9)),
    );
  });

  test('the map tells the three kinds of difference apart, for all labels or for one', () => {
    const row = rowGrid(6, 0);
    const { patch } = agreement(row, [1, 1, 0, 1, 2, 0], [1, 0, 2, 2, 1, 0]);
    expect([...differenceMap(row, patch)]).toEqual([0, 1, 2, 3, 3, 0]);
    expect([...differenceMap(row, patch, [1])]).toEqual([0, 1, 0, 1, 2, 0]);
  });
});

describe('the vote', () => {
  test('takes the most frequent value above the threshold, in any order of the volumes', async () => {
    const volume = fc.array(fc.constantFrom(0, 0, 1, 255, 256, 65537), {
      minLength: 21,
      maxLength: 21,
    });
    const threshold = fc.constantFrom(0, 0.25, 1 / 3, 0.4, 0.5, 0.6, 0.99);
    await fc.assert(
      fc.property(fc.array(volume, { minLength: 2, maxLength: 6 }), threshold, (all, share) => {
        const arrays = all.map((ids) =>
          (Math.max(...ids) > 255 ? Uint32Array : Uint8Array).from(ids),
        );
        const { ids, dissent } = vote(arrays, share);
        const votes = countVotes(arrays, [new Set([256]), new Set([1, 256])]);
        ids.forEach((id, at) => {
          const count = (value: number) => all.filter((each) => each[at] === value).length;
          const [winner] = all.map((each) => each[at]).sort((x, y) => count(y) - count(x) || x - y);
          expect(id).toBe(count(winner) / all.length > share ? winner : 0);
          expect(dissent[at]).toBe(all.length - count(winner));
          expect([votes[at], votes[21 + at]]).toEqual([count(256), count(1) + count(256)]);
        });
        expect([...vote(arrays.toReversed(), share).ids]).toEqual([...ids]);
      }),
    );
  });

  test('three of five do not exceed 0.6, and a wide id survives a narrow first volume', () => {
    const arrays = [Uint8Array.of(0), Uint8Array.of(4), ...Array(3).fill(Uint32Array.of(70000))];
    expect([0.59, 0.6].map((share) => vote(arrays, share).ids[0])).toEqual([70000, 0]);
  });
});
