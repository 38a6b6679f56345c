import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PLANES } from '../../core/curation/places.ts';
import { anyGrid, between, centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { anyAtlas, apart, dice, drawn, imageOf, use } from '../support/tools.ts';

const fine = (order = ORDERS[0]) =>
  storedAs(order, [41, 33, 29], [0.25, 0.3, 0.35], [-5, -4.8, -4.9]);

describe('threshold', () => {
  test('takes the values between its limits, within its reach', async () => {
    await fc.assert(
      fc.property(
        anyGrid(5, 9),
        fc.nat(50),
        fc.nat(50),
        between(0, 3),
        (grid, low, width, reach) => {
          const image = imageOf(grid, (_, n) => (n * 37) % 100);
          const values = { label: 1, low, high: low + width, at: [0.1, 0.2, 0.3], reach };
          const { ids } = use(
            'threshold',
            drawn(grid, () => 0),
            values,
            { images: [image] },
          );
          const near = centresOf(grid).map((mm) => reach === 0 || apart(mm, values.at) <= reach);
          expect([...ids]).toEqual(
            [...image.data].map((v, n) => +(near[n] && v >= low && v <= low + width)),
          );
        },
      ),
    );
  });

  test('reads an image on another grid only when told to, and then by place', () => {
    const coarse = storedAs(ORDERS[29], [14, 14, 14], [1, 1, 1], [-6.5, -6.5, -6.5]);
    const [atlas, images] = [drawn(fine(), () => 0), [imageOf(coarse, ([x]) => x)]];
    expect(() => use('threshold', atlas, { label: 1, low: 1.1 }, { images })).toThrow('--resample');
    const { ids } = use('threshold', atlas, { label: 1, low: 1.1, resample: true }, { images });
    expect(ids).toEqual(drawn(fine(), ([x]) => x > 1.1).ids);
  });

  test('can keep to the piece at a place', () => {
    const images = [imageOf(fine(), ([x]) => Math.abs(x))];
    const values = { label: 1, low: 2, at: [-3, 0, 0], connected: true };
    expect(
      use(
        'threshold',
        drawn(fine(), () => 0),
        values,
        { images },
      ).ids,
    ).toEqual(drawn(fine(), ([x]) => x <= -2).ids);
  });
});

describe('fill between slices', () => {
  const cone = (axis) => (mm) => Math.hypot(...mm.toSpliced(axis, 1)) < 2.5 + mm[axis] / 3;

  test.each([0, 1, 2])(
    'rebuilds a cone drawn across axis %i, and leaves the drawn slices',
    (axis) => {
      const stepMm = [0.25, 0.3, 0.35][axis];
      const slice = (mm) => Math.round(mm[axis] / stepMm);
      const whole = (mm) => Math.abs(slice(mm)) <= 12 && cone(axis)(mm);
      for (const grid of [0, 13, 26, 47].map((n) => fine(ORDERS[n]))) {
        const sparse = drawn(grid, (mm) => whole(mm) && slice(mm) % 4 === 0);
        const { ids, report } = use('interpolate', sparse, { across: axis === 0 });
        expect(dice(ids, drawn(grid, whole).ids)).toBeGreaterThan(0.97);
        expect(report.lines[1]).toContain(`between ${PLANES[axis]} slices`);
        expect(
          centresOf(grid).filter((mm, n) => slice(mm) % 4 === 0 && ids[n] !== sparse.ids[n]),
        ).toEqual([]);
      }
    },
  );

  test('joins discs that the brush drew on an oblique grid', async () => {
    await fc.assert(
      fc.property(anyGrid(30, 32), (grid) => {
        const sparse = [-4, 0, 4].reduce(
          (atlas, y) =>
            use('paint', atlas, { label: 1, points: [[0, y, 0]], diameter: 8, plane: 'coronal' }),
          drawn(grid, () => 0),
        );
        const { ids } = use('interpolate', sparse, {});
        const wrong = centresOf(grid).filter(([x, y, z], n) =>
          ids[n]
            ? Math.hypot(x, z) > 4.9 || Math.abs(y) > 5
            : Math.hypot(x, z) < 3 && Math.abs(y) < 4,
        );
        expect(wrong).toEqual([]);
      }),
      { numRuns: 12 },
    );
  });

  test('follows a thin structure that moves by more than its width', () => {
    const rod = ([x, y, z]) => Math.abs(y) < 2.5 && Math.hypot(x - 2.5, z - y) < 0.8;
    const sparse = drawn(fine(), (mm) => rod(mm) && Math.round(mm[1] / 0.3) % 8 === 0);
    expect(dice(use('interpolate', sparse, {}).ids, drawn(fine(), rod).ids)).toBeGreaterThan(0.85);
  });

  test.each([
    ['an outline in another plane', ([, , z]) => Math.abs(z) < 0.1],
    ['a speck', (mm) => apart(mm, [2.5, 0.3, 0]) < 0.1],
  ])('is not put off by %s', (_, extra) => {
    const rod = ([x, y, z]) => Math.abs(y) < 3.7 && Math.hypot(x - 2.5, z) < 1.9;
    for (const grid of [0, 13, 47].map((n) => fine(ORDERS[n]))) {
      const sparse = drawn(
        grid,
        (mm) => rod(mm) && (Math.round(mm[1] / 0.3) % 4 === 0 || extra(mm)),
      );
      const { ids, report } = use('interpolate', sparse, {});
      expect(ids).toEqual(drawn(grid, rod).ids);
      expect(report.lines.join()).toContain('only a line or a speck');
    }
  });

  test('keeps a drawn waist', () => {
    const radii = { '-4': 2, 0: 0.9, 4: 2 };
    const sparse = drawn(
      fine(),
      ([x, y, z]) => Math.hypot(x - 2.5, z) < radii[Math.round(y / 0.3) + 0],
    );
    const { ids } = use('interpolate', sparse, {});
    expect(
      centresOf(fine()).filter(([, y], n) => Math.abs(y) < 0.1 && ids[n] !== sparse.ids[n]),
    ).toEqual([]);
  });

  test.each([
    ['joins a commissure', 0],
    ['keeps two nuclei apart', 1.4],
  ])('%s across the midline, on sagittal slices', (_, fromMm) => {
    const rod = ([x, y, z]) => Math.abs(x) >= fromMm && Math.abs(x) < 3.6 && Math.hypot(y, z) < 1.5;
    for (const grid of [0, 13, 47].map((n) => fine(ORDERS[n]))) {
      const sparse = drawn(grid, (mm) => rod(mm) && Math.abs(mm[0] % 1) === 0.5);
      expect(use('interpolate', sparse, {}).ids).toEqual(drawn(grid, rod).ids);
    }
  });

  test('fills each hemisphere from its own slices, and says what it leaves', () => {
    const slices = { left: [-8, -4], right: [-6, 0, 14] };
    const rods = (kept) =>
      drawn(
        fine(),
        ([x, y, z]) =>
          Math.hypot(Math.abs(x) - 3, z) < 1.1 &&
          kept(slices[x < 0 ? 'left' : 'right'], Math.round(y / 0.3)),
      );
    const { ids, report } = use(
      'interpolate',
      rods((own, n) => own.includes(n)),
      { widest: 3 },
    );
    expect(ids).toEqual(rods((own, n) => own.includes(n) || (n > own[0] && n < own[1])).ids);
    expect(report.warnings).toEqual(['Leaves 1 gap wider than 3 mm.']);
  });
});

test.each([
  ['a small box', fine()],
  ['a large box', storedAs(ORDERS[21], [81, 75, 71], [0.125, 0.13, 0.14], [-5, -4.8, -4.9])],
])('seeds spread to the edges that T1 and T2 show together, through noise, in %s', (_, grid) => {
  const nucleus = ([x, y, z]) => Math.hypot(x / 3.5, y / 2.5, z / 2.5) < 1;
  const noise = (n, salt) => 4 * ((Math.sin(n * salt) * 43758.5453) % 1);
  const images = [
    imageOf(grid, (mm, n) => (nucleus(mm) ? 40 : 70) + noise(n, 12.9898)),
    imageOf(grid, ([x], n) => (x < 1 ? 30 : 60) + noise(n, 78.233)),
  ];
  const scribbles = drawn(
    grid,
    ([x, y, z]) =>
      Math.hypot(y, z) < 0.5 && (x > -2.6 && x < -1.9 ? 1 : x > 1.9 && x < 2.6 ? 2 : 0),
  );
  const { ids } = use('seeds', scribbles, { reach: 4.5 }, { images });
  const truth = drawn(grid, (mm) => nucleus(mm) && (mm[0] < 1 ? 1 : 2)).ids;
  for (const id of [1, 2]) {
    expect(
      dice(
        ids.map((v) => +(v === id)),
        truth.map((v) => +(v === id)),
      ),
    ).toBeGreaterThan(0.97);
  }
});

test('seeds are not overrun from where an image has no values', () => {
  const ball = (mm) => apart(mm, [0, 0, 0]) < 2;
  const images = [imageOf(fine(), (mm, n) => (ball(mm) ? 40 + ((n * 7) % 5) : NaN))];
  const scribble = drawn(fine(), (mm) => apart(mm, [0, 0, 0]) < 0.4);
  expect(use('seeds', scribble, {}, { images }).ids).toEqual(drawn(fine(), ball).ids);
});

test('union, subtraction and intersection are those of sets', async () => {
  const rules = {
    union: (mine, theirs) => (theirs ? 1 : mine),
    subtract: (mine, theirs) => (mine === 1 && theirs ? 0 : mine),
    intersect: (mine, theirs) => (mine === 1 && !theirs ? 0 : mine),
  };
  await fc.assert(
    fc.property(anyAtlas([0, 1, 2]), fc.constantFrom(...Object.keys(rules)), (atlas, mode) => {
      const other = { ...drawn(atlas.grid, ([x, y]) => (x > y ? 5 : 6)), name: 'other' };
      const { ids } = use('combine', atlas, { label: 1, mode, with: [5] }, { other });
      expect([...ids]).toEqual([...atlas.ids].map((id, n) => rules[mode](id, other.ids[n] === 5)));
    }),
  );
});
