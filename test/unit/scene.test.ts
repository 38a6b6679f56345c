import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { barStops } from '../../core/display/colour-bar.ts';
import { colourRamp, pixelOf } from '../../core/display/colourmaps.ts';
import { fogOf } from '../../core/display/fog.ts';
import { rangeOfValues, withValues } from '../../core/display/vertex-colours.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import { censusOf, countRun } from '../../core/labels/census.ts';
import { glassOf } from '../../core/mesh/glass.ts';
import { areaMm2, boxOfMesh, solidMeasures } from '../../core/mesh/measures.ts';
import { morphed, placedBeside } from '../../core/mesh/morphing.ts';
import { alongRay, firstHit, placeOn } from '../../core/mesh/ray.ts';
import { sectionAt } from '../../core/mesh/section.ts';
import { thinned } from '../../core/mesh/thinning.ts';
import { withoutSide } from '../../core/project/sideless.ts';
import { between, indicesOf, ORDERS, storedAs, triple } from '../support/grids.ts';
import { hemisphere, mirrorOf } from '../support/hemispheres.ts';
import { ballMesh, verticesOf } from '../support/sheets.ts';
import { anyAtlas, apart, imageOf } from '../support/tools.ts';

const ball = (radius: number, divisions = 30) => ballMesh(() => radius, divisions);

test('a ray meets a ball where the formula says, and knows when it comes from inside', async () => {
  const mesh = ball(10);
  await fc.assert(
    fc.property(triple(between(-5, 5)), triple(between(0.1, 1)), (inside, direction) => {
      const way = direction.map((c) => c / Math.hypot(...direction));
      const along = inside.reduce((sum, mm, a) => sum + mm * way[a], 0);
      const half = Math.sqrt(100 - Math.hypot(...inside) ** 2 + along ** 2);
      const ray = { fromMm: inside.map((mm, a) => mm - 50 * way[a]), way };
      const [entering, leaving] = [firstHit(mesh, ray), firstHit(mesh, { fromMm: inside, way })];
      expect(entering.distanceMm).toBeCloseTo(50 - along - half, 1);
      expect(leaving.distanceMm).toBeCloseTo(half - along, 1);
      expect([entering.leaves, leaving.leaves]).toEqual([false, true]);
      expect(
        apart(placeOn(mesh.points, entering), alongRay(ray, entering.distanceMm)),
      ).toBeLessThan(1e-4);
    }),
    { numRuns: 30 },
  );
  expect(firstHit(mesh, { fromMm: [0, 0, 11], way: [0, 0, 1] })).toBeNull();
});

test("a ball's contour is a whole circle, even through vertices", () => {
  for (const [axis, atMm] of [
    [0, 0],
    [1, 6],
    [2, -3.3],
  ]) {
    const ends = verticesOf({
      points: sectionAt(ball(10), [atMm, atMm, atMm], [0, 0, 0].with(axis, 1)),
    });
    const length = ends.reduce((sum, end, n) => sum + (n % 2 ? apart(end, ends[n - 1]) : 0), 0);
    expect(length / (2 * Math.PI * Math.sqrt(100 - atMm ** 2))).toBeCloseTo(1, 2);
    expect(Math.max(...ends.map((end) => Math.abs(end[axis] - atMm)))).toBeLessThan(1e-5);
  }
});

test('a thinned ball has few triangles and nearly its volume', () => {
  const mesh = ball(10, 60);
  const { kept, triangles } = thinned(mesh, 3000);
  const points = Float32Array.from(
    [...kept].flatMap((v) => [...mesh.points.subarray(3 * v, 3 * v + 3)]),
  );
  expect(triangles.length / 3).toBeLessThanOrEqual(3000);
  expect(solidMeasures({ points, triangles }).volumeMm3 / ((4000 * Math.PI) / 3)).toBeGreaterThan(
    0.97,
  );
});

test('a morph passes through each shape, and unfolded hemispheres keep to their sides', () => {
  const stops = [0, 2, 3].map((at, n) => ({ at, mesh: ball([10, 12, 20][n], 4) }));
  const radii = [-1, 0, 1, 2.5, 5].map((at) => Math.hypot(...verticesOf(morphed(stops, at))[7]));
  expect(radii.map((mm) => Number(mm.toFixed(4)))).toEqual([10, 10, 11, 16, 20]);
  const left = placedBeside(ball(100), 'sphere', hemisphere(), -1);
  const right = placedBeside(ball(40), 'inflated', mirrorOf(hemisphere()), 1);
  expect([boxOfMesh(left).max[0] < 0, boxOfMesh(right).min[0] > 0]).toEqual([true, true]);
  expect(areaMm2(left) / areaMm2(hemisphere())).toBeCloseTo(1, 3);
  expect(areaMm2(right) / areaMm2(ball(40))).toBeCloseTo(1, 3);
});

test('volume rendering and glass put an image on its own side, however it is stored', () => {
  for (const order of [0, 13, 47]) {
    const grid = storedAs(ORDERS[order], [40, 30, 24], [0.5, 0.6, 0.7], [-10, -9, -8]);
    const shell = (mm) => Math.abs(apart(mm, [-4, 1, 0]) - 4) < 1;
    const image = imageOf(grid, (mm) => (shell(mm) ? 1400 : -1000));
    const fog = fogOf(image, 'CT bone', [0, 1], [-1000, 1400]);
    expect(
      [
        [-8, 1, 0],
        [8, 1, 0],
      ].map((mm) => fog.bytes[offsetAt(fog.grid, mm)]),
    ).toEqual([204, 0]);
    const { volumeMm3, centreMm } = solidMeasures(glassOf(image, 200));
    expect(apart(centreMm, [-4, 1, 0])).toBeLessThan(0.15);
    expect(volumeMm3 / ((500 * Math.PI) / 3)).toBeCloseTo(0.97, 1);
  }
});

test('values below the threshold, and missing ones, keep the colour below', () => {
  const bar = { title: '', range: [-4, 4], colourMap: 'Blue to red', threshold: 2 };
  const ramp = colourRamp(bar.colourMap);
  const values = Float32Array.of(-9, -1.9, NaN, 2, 4);
  expect([...withValues(new Int32Array(5).fill(7), values, { ...bar, ramp })]).toEqual([
    pixelOf([0x24, 0x57, 0xc5]),
    7,
    7,
    ramp[191],
    pixelOf([0xc5, 0x28, 0x1c]),
  ]);
  const grey = barStops(bar).filter(([, colour], _, all) => colour === all[64][1]);
  expect([grey[0][0], grey.at(-1)[0]]).toEqual([33 / 128, 95 / 128]);
  expect(
    [[-1, NaN, 3], [0, 2, 5], [4, 4], [NaN]].map((map) => rangeOfValues([Float32Array.from(map)])),
  ).toEqual([
    [-3, 3],
    [2, 5],
    [0, 4],
    [0, 1],
  ]);
});

test("a label's mark is the same however its voxels were counted, and changes when two trade places", async () => {
  await fc.assert(
    fc.property(anyAtlas([0, 1, 1, 2]), ({ grid, ids }) => {
      const single = new Map();
      indicesOf(grid).forEach((voxel, at) => ids[at] && countRun(single, ids[at], voxel, 1));
      expect(single).toEqual(censusOf(grid, ids));
    }),
    { numRuns: 20 },
  );
  const row = (...ids) =>
    censusOf(storedAs(ORDERS[0], [4, 1, 1], [1, 1, 1], [0, 0, 0]), Uint8Array.from(ids)).get(1);
  expect(row(1, 0, 0, 1).sum).toEqual(row(0, 1, 1, 0).sum);
  expect(row(1, 0, 0, 1).mark).not.toBe(row(0, 1, 1, 0).mark);
});

test("the two sides' names have their side taken out, and no other word", () => {
  const names = [
    'lh.thickness',
    'Right cortex',
    'NMT left',
    'sub-1_hemi-L_curv',
    'Y19.R.areas',
    'Rhinal',
    'L',
  ];
  expect(names.map(withoutSide)).toEqual([
    'thickness',
    'cortex',
    'NMT',
    'sub-1_curv',
    'Y19.areas',
    'Rhinal',
    'L',
  ]);
});
