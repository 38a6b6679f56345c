import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourRamp, pixelOf } from '../../core/display/colourmaps.ts';
import { BACKGROUND, composite, type Coat } from '../../core/display/composite.ts';
import { orientationOf, rasterAround, wholeRect, worldAt } from '../../core/display/raster.ts';
import { mappedSampler } from '../../core/display/sampling.ts';
import { distance, scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset } from '../../core/geometry/grid.ts';
import { poseFrom, poseOf } from '../../core/transform/pose.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import { UNSCALED } from '../../core/volume.ts';
import { evenWarp } from '../support/alignments.ts';

const GRID = { dims: [60, 60, 60], affine: scaleAndShift([-1, 1, 1], [29.5, -29.5, -29.5]) };
const RED = pixelOf([255, 0, 0]);
const VIEWS = [0, 1, 2].flatMap((normal) =>
  [false, true].map((flip) => orientationOf(normal, flip)),
);

const sampled = (value, grid = GRID) =>
  new Float32Array(voxelCount(grid)).map((_, n) =>
    value(transformPoint(grid.affine, voxelOfOffset(grid, n))),
  );

/** Every pixel of a 30 mm slice through (1, 2, 3), with its place in the world. */
function drawn(orientation, coats: Coat[]) {
  const raster = rasterAround(orientation, [1, 2, 3], 0.2, [150, 150]);
  const pixels = new Int32Array(150 * 150);
  composite(pixels, raster, wholeRect(raster), coats);
  return [...pixels].map((pixel, n) => ({
    pixel,
    mm: worldAt(raster, (n % 150) + 0.5, Math.floor(n / 150) + 0.5),
  }));
}

test('an image in another space shows the value at the point that each pixel is carried to', () => {
  const ramp = ([x, y, z]) => 3 * x + 5 * y - 7 * z;
  // The warp's grid ends within the slice, where its shifts must stop as ITK's do.
  const grid = { dims: [5, 6, 7], affine: scaleAndShift([3, -3, 3], [-6, 8, -9]) };
  const warp = { grid, shiftsMm: new Float32Array(630).map((_, n) => Math.sin(n * n)) };
  const mapping = [warp, poseFrom({ shiftMm: [2, -1, 3], turnDegrees: [90, 10, -20] }, [0, 0, 0])];
  const data = sampled(ramp);
  for (const orientation of VIEWS) {
    const raster = rasterAround(orientation, [1, 2, 3], 0.73, [30, 30]);
    const row = new Float64Array(25);
    for (let y = 0; y < 30; y++) {
      mappedSampler(raster, GRID, data, [5, 25], mapping)(y, row);
      const expected = row.map((_, n) =>
        ramp(pointMapper(mapping)(worldAt(raster, n + 5.5, y + 0.5))),
      );
      expect(Math.max(...row.map((value, n) => Math.abs(value - expected[n])))).toBeLessThan(0.01);
    }
  }
});

test("a ball's edge is a closed line on its surface, and a mask cuts it", () => {
  const away = (mm) => distance(mm, [1, 2, 3]) - 10;
  const data = sampled((mm) => 100 / (1 + Math.exp(2 * away(mm))));
  const coat = { kind: 'edges', grid: GRID, data, mask: null, leastSlope: 5, colour: RED } as const;
  for (const orientation of VIEWS) {
    const line = drawn(orientation, [coat]).filter(({ pixel }) => pixel !== BACKGROUND);
    expect(Math.max(...line.map(({ mm }) => Math.abs(away(mm))))).toBeLessThan(0.35);
    const { across, up } = orientation;
    const degrees = line.map(
      ({ mm }) => Math.atan2(mm[up] - up - 1, mm[across] - across - 1) * (180 / Math.PI),
    );
    expect(new Set(degrees.map((angle) => Math.floor(angle / 5))).size).toBe(72);
  }
  const mask = { grid: GRID, data: sampled(([x]) => +(x < 0)) };
  const xs = drawn(VIEWS[2], [{ ...coat, mask }]).flatMap(({ pixel, mm }) =>
    pixel === BACKGROUND ? [] : mm[0],
  );
  expect(Math.min(...xs)).toBeLessThan(-8.5);
  expect(Math.max(...xs)).toBeLessThan(3);
});

test('the squares of a checkerboard are fixed in the world', () => {
  const common = {
    kind: 'image',
    grid: GRID,
    data: sampled(() => 1),
    scale: UNSCALED,
    range: [0, 1],
  };
  const coats = (['Red', 'Green'] as const).map((name, parity) => ({
    ...common,
    ramp: colourRamp(name),
    opacity: 1,
    squares: { sideMm: 4, parity },
  }));
  for (const orientation of VIEWS) {
    const square = (mm) =>
      Math.floor(mm[orientation.across] / 4) + Math.floor(mm[orientation.up] / 4);
    const wrong = drawn(orientation, coats).filter(
      ({ pixel, mm }) => pixel !== coats[square(mm) & 1].ramp[255],
    );
    expect(wrong).toEqual([]);
  }
});

test('grid lines lie where the warp carries a point onto a multiple of their spacing', () => {
  const shiftMm = [1.1, -2.3, 0.7];
  const coat = { kind: 'grid', mapping: [evenWarp(shiftMm)], spacingMm: 5, colour: RED } as const;
  for (const orientation of VIEWS) {
    const off = (mm, axis) => Math.abs(((mm[axis] + shiftMm[axis] + 102.5) % 5) - 2.5);
    const wrong = drawn(orientation, [coat]).filter(({ pixel, mm }) => {
      const isOnLine = Math.min(off(mm, orientation.across), off(mm, orientation.up)) < 0.1;
      return isOnLine !== (pixel & 0xff) > 100;
    });
    expect(wrong).toEqual([]);
  }
});

test.each([
  ['x lifts the nose', [90, 0, 0], [0, 1, 0], [0, 0, 1]],
  ['y lowers the right side', [0, 90, 0], [1, 0, 0], [0, 0, -1]],
  ['z turns the nose to the left', [0, 0, 90], [0, 1, 0], [-1, 0, 0]],
])('a positive turn about %s', (_, turnDegrees, from, to) => {
  const moved = transformPoint(poseFrom({ shiftMm: [0, 0, 0], turnDegrees }, [0, 0, 0]), from);
  expect(distance(moved, to)).toBeLessThan(1e-9);
});

test("a pose's numbers give the same pose again, also at a quarter turn", async () => {
  const three = (each) => fc.tuple(each, each, each);
  const angle = fc.oneof(fc.constantFrom(-90, 90, 180), fc.integer({ min: -180, max: 180 }));
  const point = three(fc.integer({ min: -50, max: 50 }));
  await fc.assert(
    fc.asyncProperty(point, three(angle), point, async (shiftMm, turnDegrees, centreMm) => {
      const pose = poseFrom({ shiftMm, turnDegrees }, centreMm);
      expect(poseFrom(poseOf(pose, centreMm), centreMm)).toEqual(
        pose.map((n) => expect.closeTo(n, 5)),
      );
    }),
  );
});
