import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourRamp, pixelOf } from '../../core/display/colourmaps.ts';
import { BACKGROUND, composite } from '../../core/display/composite.ts';
import { measureContrast } from '../../core/display/contrast.ts';
import {
  edgeLetters,
  orientationOf,
  rasterAround,
  rectOfBox,
  wholeRect,
  worldAt,
} from '../../core/display/raster.ts';
import { linearSampler } from '../../core/display/sampling.ts';
import { fromRows, scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { offsetAt, voxelOfOffset } from '../../core/geometry/grid.ts';
import { innerPointMm } from '../../core/mesh/inner-point.ts';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import { surfaceOf } from '../../core/mesh/surface.ts';
import { UNSCALED } from '../../core/volume.ts';

const SIZE = [40, 30];
const axis = fc.constantFrom(0, 1, 2);
const grids = fc
  .tuple(
    fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    fc.array(fc.constantFrom(-1.3, -0.5, 0.7, 1), { minLength: 3, maxLength: 3 }),
    fc.constantFrom(0, 0, 0.21),
  )
  .map(([order, sizes, shear]) => {
    const rows = order.map((c, r) => [
      ...[0, 1, 2].map((n) => (n === c ? sizes[r] : shear * sizes[r])),
      -4.013 * sizes[r],
    ]);
    return { dims: [9, 8, 7], affine: fromRows(rows) };
  });

function draw(raster, coats, rect = wholeRect(raster), pixels = new Int32Array(SIZE[0] * SIZE[1])) {
  composite(pixels, raster, rect, coats);
  return pixels;
}
const labelCoat = (grid, ids, fillOpacity = 1) => ({
  kind: 'labels',
  grid,
  ids,
  fillOpacity,
  outlineOpacity: 1,
  colourOf: (id) => id | (0xff << 24),
});

test('each pixel shows the voxel that lies there, on any grid', async () => {
  await fc.assert(
    fc.property(grids, axis, fc.boolean(), (grid, normal, radiological) => {
      const ids = new Uint16Array(9 * 8 * 7).map((_, n) => n + 1);
      const raster = rasterAround(
        orientationOf(normal, radiological),
        [0.1, 0.2, 0.3],
        0.371,
        SIZE,
      );
      const pixels = draw(raster, [labelCoat(grid, ids)]);
      const expected = pixels.map(
        (_, n) => offsetAt(grid, worldAt(raster, (n % 40) + 0.5, Math.floor(n / 40) + 0.5)) + 1,
      );
      expect(pixels.map((pixel) => pixel & 0xffff)).toEqual(expected);
      expect(new Set(expected).size).toBeGreaterThan(10);
    }),
  );
});

test('the letters name the side that each edge shows', () => {
  for (const [normal, radiological] of [0, 1, 2].flatMap((n) => [
    [n, false],
    [n, true],
  ])) {
    const orientation = orientationOf(normal, radiological);
    const raster = rasterAround(orientation, [0, 0, 0], 1, SIZE);
    const letter = (x, y) =>
      worldAt(raster, x, y)
        .map((v, a) => (v > 0 ? 'RAS'[a] : v < 0 ? 'LPI'[a] : ''))
        .join('');
    expect(edgeLetters(orientation)).toEqual({
      left: letter(0, 15),
      right: letter(40, 15),
      top: letter(20, 0),
      bottom: letter(20, 30),
    });
  }
  expect([false, true].map((flip) => edgeLetters(orientationOf(1, flip)).left)).toEqual(['L', 'R']);
});

test('redrawing only around an edit gives the picture that a full redraw gives', async () => {
  await fc.assert(
    fc.property(grids, axis, (grid, normal) => {
      const ids = new Uint8Array(9 * 8 * 7).fill(1);
      const raster = rasterAround(orientationOf(normal, false), [0, 0, 0], 0.2, SIZE);
      const coats = [labelCoat(grid, ids, 0)];
      const pixels = draw(raster, coats);
      ids[offsetAt(grid, [0, 0, 0])] = 2;
      draw(raster, coats, rectOfBox(raster, { min: [-2, -2, -2], max: [2, 2, 2] }), pixels);
      expect(pixels).toEqual(draw(raster, coats));
      expect(pixels).toContain(2 | (0xff << 24));
    }),
  );
});

test('an image is scaled, windowed and blended, and a missing value is left out', () => {
  const grid = { dims: [4, 1, 1], affine: scaleAndShift([1, 1, 1], [-1.5, 0, 0]) };
  const data = Float32Array.of(-50, 15, 1000, NaN);
  const coat = {
    kind: 'image',
    grid,
    data,
    scale: { slope: 2, intercept: 10 },
    range: [0, 100],
    ramp: colourRamp('Grey'),
  };
  const raster = rasterAround(orientationOf(2, false), [0, 0, 0], 1, [4, 1]);
  const row = (opacity) => [...draw(raster, [{ ...coat, opacity }]).subarray(0, 4)];
  const greys = (...values) => [...values.map((v) => pixelOf([v, v, v])), BACKGROUND];
  expect(row(1)).toEqual(greys(0, 102, 255));
  expect(row(0.5)).toEqual(greys(0, 51, 127));
});

test('interpolation reproduces a linear ramp', () => {
  const grid = { dims: [9, 8, 7], affine: scaleAndShift([-1, 2, 3], [4, -7, -9]) };
  const ramp = ([x, y, z]) => x + 10 * y + 100 * z;
  const data = new Float64Array(504).map((_, n) =>
    ramp(transformPoint(grid.affine, voxelOfOffset(grid, n))),
  );
  const raster = rasterAround(orientationOf(1, false), [0, 0.4, 0], 0.13, SIZE);
  const row = new Float64Array(40);
  linearSampler(raster, grid, data, [0, 40])(3, row);
  row.forEach((value, x) => expect(value).toBeCloseTo(ramp(worldAt(raster, x + 0.5, 3.5)), 1));
});

test('the automatic range ignores background, missing values and a few hot voxels', () => {
  const data = new Float32Array(400_000).map(
    (_, n) => [0, NaN, (n / 400) | 0, n % 1000 === 3 ? 1e9 : 0][n % 4],
  );
  const [low, high] = measureContrast(data, UNSCALED).automatic;
  expect(low).toBe(0);
  expect(high).toBeGreaterThan(980);
  expect(high).toBeLessThanOrEqual(1000);
  expect(measureContrast(new Uint8Array(9), UNSCALED).automatic).toEqual([0, 1]);
});

test.each([1, -1])('a ball gives an outward surface of its volume, with handedness %d', (hand) => {
  const grid = {
    dims: [30, 30, 30],
    affine: scaleAndShift([0.5 * hand, 0.5, 0.5], [-7 * hand + 1, -7, -7]),
  };
  const ids = new Uint8Array(27_000).map(
    (_, n) => +(Math.hypot(...voxelOfOffset(grid, n).map((v) => v - 14)) <= 10),
  );
  const mask = maskOfLabels(grid, ids, new Set([1]), { min: [4, 4, 4], max: [24, 24, 24] });
  const { points, triangles } = surfaceOf(mask);
  let volume = 0;
  for (let n = 0; n < triangles.length; n += 3) {
    const [a, b, c] = [0, 1, 2].map((v) => points.subarray(3 * triangles[n + v]));
    for (const i of [0, 1, 2])
      volume += (a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])) / 6;
  }
  expect(volume / ((4 / 3) * Math.PI * 125)).toBeCloseTo(1, 1);
  expect(innerPointMm(mask, 5)).toEqual([1, 0, 0]);
  expect(innerPointMm(mask, -5)[0]).toBe(-0.5);
});
