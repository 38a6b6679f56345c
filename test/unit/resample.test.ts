import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compose, determinant, fromRows, invert } from '../../core/geometry/affine.ts';
import { scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { TIE_NUDGE_MM, voxelCount } from '../../core/geometry/grid.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { carryCentres } from '../../main/registration/carrying.ts';
import { resampleAtlas, resampleVolume } from '../../main/registration/resample.ts';
import { invertWarp, jacobianMap } from '../../main/registration/warps.ts';
import { anyGrid, atlasOf, centresOf, contextWith, ORDERS, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { largestGap } from '../support/volumes.ts';

const context = contextWith(2);
const spaceOf = (grid) => ({ grid, header: newHeader(grid) });
const cube = (size, step = 1, first = 0) => ({
  dims: [size, size, size],
  affine: scaleAndShift([step, step, step], [first, first, first]),
});
const warpOn = (grid, shift) => {
  const shifts = centresOf(grid).map(shift);
  return { grid, shiftsMm: new Float32Array([0, 1, 2].flatMap((a) => shifts.map((s) => s[a]))) };
};
const TURN = fromRows([
  [0.9, -0.3, 0.1, 1.2],
  [0.3, 0.95, 0, -0.7],
  [-0.1, 0.05, 1.1, 0.4],
]);
const WAVES = warpOn(cube(21, 1, -6), ([x, y, z]) => [
  Math.sin(y / 3),
  Math.cos(z / 4),
  Math.sin(x / 3 + z / 5),
]);

test.skipIf(!hasOracle).each([
  ['nearest', 0],
  ['linear', 1],
  ['cubic', 3],
])('%s interpolation through a warp and an affine equals SciPy', (interpolation, order) => {
  const grid = { dims: [9, 7, 8], affine: scaleAndShift([1, -1.2, 0.9], [0, 7, 0]) };
  const data = new Int16Array(voxelCount(grid)).map((_, n) => (n * n * 37) % 101);
  const volume = { ...newVolume(grid, data), scale: { slope: 2, intercept: 5 } };
  const onto = spaceOf(cube(12, 0.7, -0.5));
  const nudge = order === 0 ? TIE_NUDGE_MM : 0;
  const carry = pointMapper([
    WAVES,
    TURN,
    scaleAndShift([1, 1, 1], [nudge, nudge, nudge]),
    invert(grid.affine),
  ]);
  const expected = python(
    `from scipy.ndimage import map_coordinates
image, at = np.reshape(args['data'], args['dims'], order='F') * 2. + 5, np.array(args['at']).T
inside = ((at >= -.5) & (at < np.array(image.shape)[:, None] - .5)).all(0)
result = inside * map_coordinates(image, at, order=${order}, mode='${order === 3 ? 'mirror' : 'nearest'}')`,
    { data: [...data], dims: grid.dims, at: centresOf(onto.grid).map(carry) },
  );
  const result = resampleVolume(volume, [WAVES, TURN], onto, interpolation, context);
  expect(expected.filter(Boolean).length).toBeGreaterThan(500);
  expect(largestGap([...result.data], expected)).toBeLessThan(2e-3);
});

test('a volume resampled onto its own grid is unchanged, gaps and flat grids too', async () => {
  await fc.assert(
    fc.property(anyGrid(1, 6), fc.constantFrom('nearest', 'linear', 'cubic'), (grid, how) => {
      const data = new Float32Array(voxelCount(grid)).map((_, n) => (n * 7) % 11);
      if (how !== 'cubic') data[data.length >> 1] = NaN;
      const result = resampleVolume(newVolume(grid, data), [], spaceOf(grid), how, context).data;
      data.forEach((value, n) =>
        Number.isNaN(value) ? expect(result[n]).toBeNaN() : expect(result[n]).toBeCloseTo(value, 2),
      );
    }),
  );
});

test('the kernels carry points as the plain mapper does, inside a warp and beyond it', async () => {
  await fc.assert(
    fc.property(anyGrid(1, 6), (grid) => {
      const mapping = [TURN, WAVES, invert(TURN), WAVES];
      const expected = centresOf(grid).map(pointMapper(mapping));
      const planar = [0, 1, 2].flatMap((axis) => expected.map((point) => point[axis]));
      expect(largestGap([...carryCentres(grid, mapping, context)], planar)).toBeLessThan(1e-3);
    }),
  );
});

test('labels keep their ids, and take the side with the most weight', () => {
  const grid = { dims: [2, 1, 1], affine: scaleAndShift([1, 1, 1], [0, 0, 0]) };
  const onto = spaceOf({ dims: [7, 1, 1], affine: scaleAndShift([0.4, 1, 1], [-0.8, 0, 0]) });
  const atlas = atlasOf(grid, Uint32Array.of(16777217, 3));
  const { ids } = resampleAtlas(atlas, [], onto, 0, context);
  expect([...ids]).toEqual([0, 16777217, 16777217, 16777217, 3, 3, 0]);
});

test('labels land in the same places from any of the 48 storage orders', () => {
  const idAt = ([x, y, z]) => 1 + Math.round(x) + 4 * Math.round(y) + 16 * Math.round(z);
  // Every new centre lies on a corner between eight old voxels.
  const onto = spaceOf(cube(3, 1, 0.5));
  for (const order of ORDERS) {
    const stored = storedAs(order, [4, 4, 4], [1, 1, 1], [0, 0, 0]);
    const atlas = atlasOf(stored, Uint8Array.from(centresOf(stored).map(idAt)));
    const { ids } = resampleAtlas(atlas, [], onto, 0, context);
    expect([...ids]).toEqual(centresOf(onto.grid).map(idAt));
  }
});

test('modal smoothing removes a stray voxel from carried labels', () => {
  const ids = new Uint8Array(125).fill(1);
  ids[62] = 2;
  const carry = (mm) => resampleAtlas(atlasOf(cube(5), ids), [], spaceOf(cube(5)), mm, context).ids;
  expect([carry(0)[62], carry(1)[62]]).toEqual([2, 1]);
});

test('air, not water, surrounds a resampled CT', () => {
  const data = new Int16Array(8000).fill(-1000).fill(40, 3000, 5000);
  const away = scaleAndShift([1, 1, 1], [100, 0, 0]);
  const ct = newVolume(cube(20), data);
  expect(resampleVolume(ct, [away], spaceOf(cube(2)), 'linear', context).data[0]).toBe(-1000);
});

test('a Jacobian map follows the formula, on a left-handed grid too', () => {
  const bend = warpOn(cube(41, 0.5, -10), ([x]) => [0.02 * x * x, 0, 0]);
  const grid = { dims: [7, 3, 20], affine: scaleAndShift([-1, 1, 0.5], [3, 0, -4]) };
  const { data } = jacobianMap([bend, TURN], spaceOf(grid), context);
  const expected = centresOf(grid).map(([x]) => (1 + 0.04 * x) * determinant(TURN));
  expect(largestGap([...data], expected)).toBeLessThan(1e-3);
});

test('an inverse warp undoes one that stretches threefold and squeezes fivefold', () => {
  const grid = { dims: [9, 9, 9], affine: compose(TURN, cube(9, 1, -4).affine) };
  const linear = scaleAndShift([3, 0.2, 1], [0, 0, 0]);
  const warp = warpOn(grid, (p) => transformPoint(linear, p).map((v, a) => v - p[a]));
  const back = pointMapper([warp, invertWarp(warp, context)]);
  expect(largestGap(back([0.9, -0.5, 0.3]), [0.9, -0.5, 0.3])).toBeLessThan(0.15);
  const waves = pointMapper([WAVES, invertWarp(WAVES, context)]);
  for (const point of centresOf(cube(4, 1.7, 1))) {
    expect(largestGap(waves(point), point)).toBeLessThan(0.04);
  }
});
