import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { voxelSizeMm, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { anyGrid, between, centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { anyAtlas, apart, drawn, use } from '../support/tools.ts';

const fine = (order = ORDERS[0]) =>
  storedAs(order, [41, 33, 29], [0.25, 0.3, 0.35], [-5, -4.8, -4.9]);

/** Runs a line of SciPy on `ids` of each atlas, with the sizes `mm` and the volume `mm3` of a voxel. */
const inScipy = (atlases, code) =>
  python(
    `from scipy import ndimage
result = []
for dims, mm, mm3, ids in args:
  ids, mm = np.array(ids).reshape(dims[::-1]), np.array(mm[::-1])
  ${code}
  result.append(ids.ravel())`,
    atlases.map(({ grid, ids }) => [grid.dims, voxelSizeMm(grid), voxelVolumeMm3(grid), [...ids]]),
  );

test('growing and shrinking go by the millimetres between voxel centres, on turned grids too', async () => {
  const turned = fc.tuple(fc.constantFrom(...ORDERS), between(0, 1)).map(([order, angle]) => {
    const { dims, affine } = storedAs(order, [9, 7, 6], [0.5, 0.75, 1], [-2, -2.25, -2.5]);
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    return {
      dims,
      affine: affine.map((v, n) =>
        n % 4 === 0 ? c * v - s * affine[n + 1] : n % 4 === 1 ? s * affine[n - 1] + c * v : v,
      ),
    };
  });
  await fc.assert(
    fc.property(turned, between(-1.6, 1.6), (grid, by) => {
      const [atlas, centres] = [
        drawn(grid, (mm) => apart(mm, [0.3, 0, 0.2]) < 1.9),
        centresOf(grid),
      ];
      const { ids } = use('grow', atlas, { by });
      const wrong = centres.filter((mm, n) => {
        const nearest = Math.min(
          ...centres.filter((_, m) => atlas.ids[m] === +(by > 0)).map((other) => apart(mm, other)),
        );
        return (
          Math.abs(nearest - Math.abs(by)) > 1e-3 && ids[n] !== +(nearest < Math.abs(by) === by > 0)
        );
      });
      expect(wrong).toEqual([]);
    }),
    { numRuns: 30 },
  );
});

describe.skipIf(!hasOracle)('SciPy agrees on', () => {
  const ours = (atlases, name, values) => atlases.map((atlas) => [...use(name, atlas, values).ids]);

  test('the holes to fill', async () => {
    const atlases = await fc.sample(anyAtlas([0, 1, 1, 1, 1, 2]), 25);
    const holes = 'ndimage.binary_fill_holes(ids == 1)';
    expect(ours(atlases, 'fill-holes', { labels: [1] })).toEqual(
      inScipy(atlases, `ids[${holes} & (ids == 0)] = 1`),
    );
    expect(ours(atlases, 'fill-holes', { labels: [1], labelled: true })).toEqual(
      inScipy(atlases, `ids[${holes}] = 1`),
    );
  });

  test('the small pieces', async () => {
    const atlases = await fc.sample(anyAtlas([0, 0, 0, 0, 0, 0, 0, 2, 2, 1]), {
      numRuns: 25,
      unbiased: true,
    });
    const code =
      'parts = ndimage.label(ids == 1, np.ones((3, 3, 3)))[0]; ids[(parts > 0) & (np.bincount(parts.ravel())[parts] * mm3 < 1.01)] = 0';
    expect(ours(atlases, 'islands', { labels: [1], mode: 'remove-small', below: 1.01 })).toEqual(
      inScipy(atlases, code),
    );
  });

  test('a smoothed label', async () => {
    const rough = (mm) => apart(mm, [0, 0, 0]) < 1.6 + Math.sin(9 * mm[0] + 5 * mm[1] * mm[2]);
    const atlases = (await fc.sample(anyGrid(9, 14), 15)).map((grid) => drawn(grid, rough));
    const code =
      "ids = 1 * (ndimage.gaussian_filter(1.0 * ids, 0.52 / mm, mode='nearest', truncate=3) >= 0.5)";
    expect(ours(atlases, 'soften', { sigma: 0.52 })).toEqual(inScipy(atlases, code));
  });
});

test('smoothing spares a thin sheet when asked, yet still takes a speck off the surface', () => {
  const body = (mm) => apart(mm, [-2, 0, 0]) < 2;
  const sheet = ([x, y, z]) => x > -1 && x < 4.5 && Math.abs(y) < 0.1 && Math.abs(z) < 1.5;
  const bump = (mm) => apart(mm, [-2, 2.1, 0]) < 0.1;
  const atlas = drawn(fine(), (mm) => body(mm) || sheet(mm) || bump(mm));
  const kept = (keepThin, part) => {
    const { ids } = use('soften', atlas, { keepThin });
    return [...new Set(centresOf(fine()).flatMap((mm, n) => (part(mm) ? ids[n] : [])))];
  };
  expect(kept(false, (mm) => sheet(mm) && mm[0] > 1)).toEqual([0]);
  expect([kept(true, sheet), kept(true, bump)]).toEqual([[1], [0]]);
});

describe('islands', () => {
  const BALLS = [
    [-3, 0, 0, 1.5],
    [3, 0, 0, 1.2],
    [3, 3, 0, 0.8],
    [-3, 3, 3, 0.3],
  ];
  const balls = (ids, around = 0) =>
    drawn(fine(), (mm) => ids[BALLS.findIndex((ball) => apart(mm, ball) < ball[3])] ?? around);

  test('keep the largest piece of each hemisphere, and can hand the rest to the neighbours', () => {
    expect(use('islands', balls([1, 1, 1, 1]), {}).ids).toEqual(balls([1, 1, 0, 0]).ids);
    expect(use('islands', balls([1, 1, 1, 1], 7), { labels: [1], refill: true }).ids).toEqual(
      balls([1, 1, 7, 7], 7).ids,
    );
  });

  test('are split by size, into labels with names', () => {
    const { ids, table } = use('islands', balls([1, 1, 1, 1]), { mode: 'split' });
    expect(ids).toEqual(balls([1, 2, 3, 1]).ids);
    expect(table.labels.map(({ name }) => name)).toEqual([
      'Label 1',
      'Label 1, piece 2',
      'Label 1, piece 3',
    ]);
  });
});
