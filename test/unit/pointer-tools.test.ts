import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PLANES } from '../../core/curation/places.ts';
import { borderOf, traceLevel } from '../../core/curation/tracing.ts';
import { measureOf } from '../../core/geometry/measures.ts';
import { anyGrid, between, centresOf, ORDERS, storedAs, triple } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { anyAtlas, apart, drawn, imageOf, use } from '../support/tools.ts';

const cube = (order = ORDERS[0]) => storedAs(order, [21, 11, 13], [0.5, 1, 0.75], [-5, -5, -4.5]);
const halfThickness = ({ affine }, axis) =>
  [0, 4, 8].reduce((sum, c) => sum + Math.abs(affine[c + axis]) / 2, 0);
const triangles = triple(fc.tuple(between(-4, 4), between(-4, 4))).filter(
  (t) => Math.abs(areas(t, t[0])[1]) > 0.5,
);

function areas(corners, [u, v]) {
  return corners.map((a, n) => {
    const b = corners[(n + 1) % 3];
    return (b[0] - a[0]) * (v - a[1]) - (b[1] - a[1]) * (u - a[0]);
  });
}

/** Whether a triangle holds a place. Null on its edge. */
function holds(corners, place) {
  const signed = areas(corners, place);
  if (signed.some((area) => Math.abs(area) < 1e-4)) return null;
  return signed.every((area) => area > 0) || signed.every((area) => area < 0);
}

describe('an outline', () => {
  const cases = [anyGrid(6, 12), triangles, fc.nat(2), between(-1, 1)] as const;

  test('paints the voxels inside it that its slice passes through', async () => {
    await fc.assert(
      fc.property(...cases, (grid, corners, axis, depth) => {
        const points = corners.map((uv) => uv.toSpliced(axis, 0, depth));
        const { ids } = use(
          'polygon',
          drawn(grid, () => 0),
          { label: 4, points },
        );
        const wrong = centresOf(grid).filter((mm, n) => {
          const beyond = Math.abs(mm[axis] - depth) - halfThickness(grid, axis);
          const inside = holds(corners, mm.toSpliced(axis, 1));
          return (
            inside !== null && Math.abs(beyond) > 2e-4 && ids[n] !== 4 * +(inside && beyond < 0)
          );
        });
        expect(wrong).toEqual([]);
      }),
    );
  });

  test('as scissors cuts its own label alone, inside or outside, through the volume', async () => {
    await fc.assert(
      fc.property(...cases, fc.boolean(), (grid, corners, axis, depth, inside) => {
        const atlas = drawn(grid, ([x]) => (x < 0.1 ? 1 : 2));
        const points = corners.map((uv) => uv.toSpliced(axis, 0, depth));
        const erase = inside ? 'inside' : 'outside';
        const { ids } = use('scissors', atlas, { labels: [1], points, erase, through: true });
        const wrong = centresOf(grid).filter((mm, n) => {
          const held = holds(corners, mm.toSpliced(axis, 1));
          return (
            held !== null && ids[n] !== (held === inside && atlas.ids[n] === 1 ? 0 : atlas.ids[n])
          );
        });
        expect(wrong).toEqual([]);
      }),
    );
  });

  test('as scissors stays in its slice, or follows a slanted line of sight', () => {
    const full = drawn(cube(), () => 1);
    const flat = [
      [-9, 2, -9],
      [0.2, 2, -9],
      [0.2, 2, 9],
      [-9, 2, 9],
    ];
    expect(use('scissors', full, { points: flat }).ids).toEqual(
      drawn(cube(), ([x, y]) => y !== 2 || x > 0).ids,
    );
    const slanted = [
      [0.1, 0.1, -9],
      [20, 20, -9],
      [20, 20, 9],
      [0.1, 0.1, 9],
    ];
    expect(use('scissors', full, { points: slanted, through: true }).ids).toEqual(
      drawn(cube(), ([x, y]) => x + y < 0.2).ids,
    );
  });

  test.each([
    [
      'encloses nothing',
      [
        [0, 0, 0],
        [1, 1, 1],
        [2, 2, 2],
      ],
    ],
    [
      'do not lie in one plane',
      [
        [0, 0, 0],
        [3, 0, 0],
        [0, 3, 0],
        [1, 1, 1],
      ],
    ],
  ])('is refused if it %s', (cause, points) => {
    expect(() =>
      use(
        'polygon',
        drawn(cube(), () => 0),
        { label: 1, points },
      ),
    ).toThrow(cause);
  });
});

describe('flood fill', () => {
  test.skipIf(!hasOracle)("takes SciPy's connected piece", async () => {
    const atlases = await fc.sample(anyAtlas([0, 0, 1, 2]), 30);
    const pieces = python(
      `from scipy import ndimage
result = []
for dims, ids in args:
  ids = np.array(ids).reshape(dims[::-1])
  parts = ndimage.label(ids == ids.flat[60])[0].ravel()
  result.append(np.where(parts == parts[60], 9, ids.ravel()))`,
      atlases.map(({ grid, ids }) => [grid.dims, [...ids]]),
    );
    const filled = atlases.map((atlas) =>
      use('flood', atlas, { label: 9, at: centresOf(atlas.grid)[60] }),
    );
    expect(filled.map(({ ids }) => [...ids])).toEqual(pieces);
  });

  test('stays within a ring in its slice, but leaks around it in 3D, in all 48 orders', () => {
    const ring = ([x, y, z]) => y === 1 && Math.abs(Math.hypot(x, z) - 3) < 0.6;
    for (const order of ORDERS) {
      const atlas = drawn(cube(order), ring);
      const inner = ([x, y, z]) => y === 1 && Math.hypot(x, z) < 3;
      const flat = use('flood', atlas, { label: 2, at: [0, 1, 0], plane: 'coronal' });
      expect(flat.ids).toEqual(drawn(cube(order), (mm) => (ring(mm) ? 1 : 2 * +inner(mm))).ids);
      expect(use('flood', atlas, { label: 2, at: [0, 1, 0] }).ids).not.toContain(0);
    }
  });

  test('says when its reach held it back', () => {
    const { ids, report } = use(
      'flood',
      drawn(cube(), () => 0),
      { label: 1, at: [0, 0, 0], reach: 2.1 },
    );
    expect(ids).toEqual(drawn(cube(), (mm) => Math.hypot(...mm) < 2.1).ids);
    expect(report.warnings).toEqual(['The fill stopped at its reach of 2.1 mm.']);
  });
});

test('the adaptive brush stops at an edge in either image, and does not jump a gap', () => {
  const t1 = imageOf(cube(), ([x]) => (Math.abs(x - 1.5) < 0.6 ? 70 : 40));
  const t2 = imageOf(cube(), ([, , z]) => (z > 1 ? 20 : 60));
  const stroke = { label: 1, points: [[-1, 0, 0]], diameter: 8.1 };
  const ball = (mm) => apart(mm, [-1, 0, 0]) < 4.05;
  const paint = (...images) =>
    use(
      'paint',
      drawn(cube(), () => 0),
      stroke,
      { images },
    ).ids;
  expect(paint(t1)).toEqual(drawn(cube(), (mm) => ball(mm) && mm[0] < 1).ids);
  expect(paint(t1, t2)).toEqual(drawn(cube(), (mm) => ball(mm) && mm[0] < 1 && mm[2] < 1).ids);
});

describe('level tracing', () => {
  const bowl = (mm) => Math.round(4 * (mm[0] ** 2 + mm[2] ** 2));

  test.each([
    ['darker', 1],
    ['brighter', -1],
  ])('encloses a %s disc, with a speck in it', (inside, sign) => {
    for (const grid of ORDERS.map(cube)) {
      const image = imageOf(grid, (mm) => sign * (bowl(mm) || 999));
      const values = { label: 1, at: [3, 2, 0], plane: 'coronal', inside };
      const { ids } = use(
        'trace',
        drawn(grid, () => 0),
        values,
        { images: [image] },
      );
      expect(ids).toEqual(drawn(grid, (mm) => mm[1] === 2 && bowl(mm) <= 36).ids);
    }
  });

  test('shows a border as long as the perimeter of what it would paint', () => {
    const image = imageOf(cube(), ([x, , z]) => +(Math.abs(x) > 1 || Math.abs(z) > 1));
    const edges = borderOf(
      traceLevel(cube(), image, { at: [0, 0, 0], normal: 1, darker: true, reachMm: 0 }),
    );
    expect(edges.reduce((sum, [a, b]) => sum + apart(a, b), 0)).toBeCloseTo(2 * (2.5 + 2.25));
    for (const [x, , z] of edges.flat())
      expect(Math.max(Math.abs(x) - 1.25, Math.abs(z) - 1.125)).toBeCloseTo(0);
  });
});

test('a slice is copied to the right, forwards or up, in all 48 orders', () => {
  for (const grid of ORDERS.map(cube)) {
    for (const [axis, stepMm] of [0.5, 1, 0.75].entries()) {
      const disc = (mm, depth) => mm[axis] === depth && apart(mm.with(axis, 1), [1, 1, 1]) < 2.2;
      const values = { at: [0, 0, 0], plane: PLANES[axis] };
      const { ids } = use(
        'copy-slice',
        drawn(grid, (mm) => disc(mm, 0)),
        values,
      );
      expect(ids).toEqual(drawn(grid, (mm) => disc(mm, 0) || disc(mm, stepMm)).ids);
    }
  }
});

test('lengths and angles obey the law of cosines', async () => {
  expect(
    measureOf([
      [1, 1, 1],
      [3, 4, 7],
    ]),
  ).toEqual({ lengthsMm: [7], degrees: null });
  expect(
    measureOf([
      [1, 1, 1],
      [1, 1, 1],
      [2, 0, 0],
    ]).degrees,
  ).toBeNull();
  await fc.assert(
    fc.property(triple(triple(between(-50, 50))), ([a, b, c]) => {
      const {
        lengthsMm: [p, q],
        degrees,
      } = measureOf([a, b, c]);
      fc.pre(p * q > 0);
      expect(p * p + q * q - 2 * p * q * Math.cos((degrees! * Math.PI) / 180)).toBeCloseTo(
        apart(a, c) ** 2,
        6,
      );
    }),
  );
});
