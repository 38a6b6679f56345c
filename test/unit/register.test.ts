import { describe, expect, test } from 'vitest';
import { TISSUE } from '../../core/demo/head.ts';
import { IDENTITY, compose, determinant, fromRows, invert } from '../../core/geometry/affine.ts';
import { transformPoint } from '../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset } from '../../core/geometry/grid.ts';
import { pointMapper, toFixed, toMoving } from '../../core/transform/transform.ts';
import { newVolume } from '../../core/volume.ts';
import { poseFromLandmarks, shiftBy, turnOf } from '../../core/transform/rigid.ts';
import { register } from '../../main/registration/register.ts';
import { resampleVolume } from '../../main/registration/resample.ts';
import { jacobianMap } from '../../main/registration/warps.ts';
import { cancel, newControl } from '../../native/control.ts';
import { anyField, anyPose, context, errorMm, gridOver } from '../support/animals.ts';
import { pointsWithin, rescanned, seeded, spaceOf, spoil } from '../support/animals.ts';
import { demoCopy } from '../support/demo.ts';
import { ORDERS, storedAs } from '../support/grids.ts';
import { largestGap } from '../support/volumes.ts';

const BRAIN = [TISSUE.csf, TISSUE.grey, TISSUE.white];
const demo = demoCopy();
const [t1, t2, ct] = [demo.t1, demo.t2, demo.ct].map((v) => rescanned(v, IDENTITY, 1).scan);
const inBrain = newVolume(
  demo.t1.grid,
  demo.tissue.ids.map((id) => Number(BRAIN.includes(id))),
);
const mask = resampleVolume(inBrain, [], t1, 'nearest', context);
const points = pointsWithin(mask.grid, mask.data);
const changed = (volume, value) => ({
  ...volume,
  data: volume.data.map((v, n) =>
    value(v, n, () => transformPoint(volume.grid.affine, voxelOfOffset(volume.grid, n))),
  ),
});
const stripped = changed(t1, (v, n) => (mask.data[n] ? v : 0));

const run = (moving, fixed, type, inputs = {}, settings = {}, given = context) =>
  register(
    { channels: [{ moving, fixed }], ...inputs },
    { type, metric: 'auto', ...settings },
    given,
  );
const missMm = ({ transform }, toSource, at = points) =>
  errorMm([...toMoving(transform), ...toSource], at);

describe('the pose', () => {
  test.each([1, 2, 3])('of a turned, shifted and shaded head is found unaided (%i)', (seed) => {
    const random = seeded(seed);
    const { scan, toSource } = rescanned(demo.t1, anyPose(random), 1);
    spoil(scan, random);
    const result = run(scan, t1, 'rigid');
    expect(missMm(result, toSource)).toBeLessThan(0.1);
    expect(determinant(result.transform.affine)).toBeCloseTo(1, 6);
    expect(result.assessment.verdict).toBe('good');
  });

  test.each([
    ['T2', 'auto', 'lcc', demo.t2],
    ['T2', 'mi', 'mi', demo.t2],
    ['CT', 'auto', 'mi', demo.ct],
  ])('of %s is found against T1 with metric %s', (_, metric, used, source) => {
    const { scan, toSource } = rescanned(source, anyPose(seeded(4)), 1);
    const result = run(scan, t1, 'rigid', {}, { metric });
    expect(missMm(result, toSource)).toBeLessThan(0.2);
    expect(result.found).toMatchObject({ metric: used, sameContrast: false });
    expect(result.assessment.verdict).toBe('good');
  });

  test('of a stripped brain is found in a whole head, either way round', () => {
    const { scan, toSource } = rescanned(stripped, anyPose(seeded(5), 0.9), 1);
    const [there, back] = [run(scan, t1, 'affine'), run(t1, scan, 'affine')];
    expect(missMm(there, toSource)).toBeLessThan(0.4);
    expect(errorMm([...toFixed(back.transform), ...toSource], points)).toBeLessThan(0.4);
    expect(there.found).toMatchObject({ movingIsStripped: true, fixedIsStripped: false });
  });

  test('ignores a jaw that has moved, a head post and missing voxels', () => {
    const jaw = resampleVolume(t1, [shiftBy([0, 3, 5])], t1, 'linear', context);
    const head = changed(t1, (value, n, place) => {
      const [x, y, z] = place();
      if (Math.hypot(x - 8, y - 15) < 7 && z > 42) return 3000;
      return n % 53 === 0 ? NaN : z < -6 && y > 10 ? jaw.data[n] : value;
    });
    expect(missMm(run(head, t1, 'rigid'), [])).toBeLessThan(0.15);
  });

  test('holds on an oblique, left-handed grid of thick slices, with shear', () => {
    const shear = fromRows([
      [1.06, 0.05, 0, 3],
      [0, 0.94, 0.04, -2],
      [-0.03, 0, 1.02, 1],
    ]);
    const { dims, affine } = storedAs(ORDERS[29], [90, 110, 42], [0.9, 1, 2], [-40, -40, -25]);
    const grid = { dims, affine: compose(turnOf([0.1, 0, 0, Math.sqrt(0.99)]), affine) };
    const scan = resampleVolume(demo.t1, [shear], spaceOf(grid), 'linear', context);
    expect(missMm(run(scan, t1, 'affine'), [shear])).toBeLessThan(0.15);
  });

  test.each([0, 30])('of a symmetric phantom with noise of %i is the least turned', (noise) => {
    const [grid, random] = [gridOver({ min: [-24, -24, -24], max: [24, 24, 24] }, 1), seeded(1)];
    const blank = newVolume(grid, new Float32Array(voxelCount(grid)));
    const ellipsoid = (shift) =>
      changed(blank, (_, __, place) => {
        const [x, y, z] = place();
        return 100 * Number(Math.hypot((x - shift) / 17, y / 13, z / 10) < 1) + noise * random();
      });
    const { transform, assessment } = run(ellipsoid(2), ellipsoid(0), 'rigid');
    expect(largestGap(transform.affine, shiftBy([2, 0, 0]))).toBeLessThan(0.05);
    expect(assessment.verdict).toBe('good');
  });

  test('starts from landmarks or from a rough pose', () => {
    const pose = anyPose(seeded(6));
    const { scan, toSource } = rescanned(demo.t1, pose, 1);
    const landmarks = [100, 900, 1300, 1700].map((n, m) => ({
      fixedMm: points[n],
      movingMm: transformPoint(compose(shiftBy([m - 1, 1, -m]), pose), points[n]),
    }));
    expect(missMm(run(scan, t1, 'rigid', { landmarks }), toSource)).toBeLessThan(0.1);
    const start = compose(shiftBy([3, -2, 2]), pose);
    expect(missMm(run(scan, t1, 'rigid', { start }), toSource)).toBeLessThan(0.1);
  });

  test('from three exact landmarks is the pose that placed them, never its mirror image', () => {
    for (let seed = 0; seed < 20; seed++) {
      const pose = anyPose(seeded(seed));
      const pairs = [0, 700, 1500].map((n) => ({
        fixedMm: points[n],
        movingMm: transformPoint(pose, points[n]),
      }));
      expect(largestGap(poseFromLandmarks(pairs, IDENTITY), pose)).toBeLessThan(1e-6);
    }
  });
});

describe('the warp', () => {
  const field = anyField(seeded(7), t1.grid);
  const pose = anyPose(seeded(8));
  const [bent, bentT2] = [demo.t1, demo.t2].map((source) => rescanned(source, pose, 1, field));
  const masked = { fixedMask: mask };

  test('recovers a known field, never folds, and returns within a tenth of a voxel', () => {
    const stages = [];
    const inputs = { channels: [{ moving: bent.scan, fixed: t1 }], ...masked };
    const result = register(inputs, { type: 'nonlinear', metric: 'auto' }, context, (stage) =>
      stages.push(errorMm([...stage.toMoving, ...bent.toSource], points)),
    );
    expect(stages[0]).toBeGreaterThan(1.2);
    expect(stages.at(-1)).toBeLessThan(stages[1]);
    expect(missMm(result, bent.toSource)).toBeLessThan(0.35);
    const [there, back] = [toMoving(result.transform), toFixed(result.transform)];
    expect(errorMm([...there, ...back], points)).toBeLessThan(0.05);
    expect(errorMm([...back, ...there], points.map(pointMapper(there)))).toBeLessThan(0.05);
    for (const [mapping, space] of [
      [there, t1],
      [back, bent.scan],
    ]) {
      const { data } = jacobianMap(mapping, space, context);
      expect(data.reduce((least, value) => Math.min(least, value))).toBeGreaterThan(0.05);
    }
  });

  test('follows mutual information from T2 to T1', () => {
    const result = run(bentT2.scan, t1, 'nonlinear', masked, { metric: 'mi' });
    expect(missMm(result, bentT2.toSource)).toBeLessThan(0.7);
  });

  test('takes from a second channel what the first lacks', () => {
    const flat = (volume) => changed(volume, (value) => Math.min(value, 150));
    const channels = [
      { moving: flat(bent.scan), fixed: flat(t1) },
      { moving: bentT2.scan, fixed: t2 },
    ];
    const [one, two] = [1, 2].map((count) =>
      missMm(
        run(null, null, 'nonlinear', {
          ...masked,
          start: pose,
          channels: channels.slice(0, count),
        }),
        bent.toSource,
      ),
    );
    expect(two).toBeLessThan(Math.min(0.5, 0.8 * one));
  });

  test('does not fold even when told to be far too loose', () => {
    const { transform } = run(bentT2.scan, t1, 'nonlinear', masked, { smoothing: 0.4 });
    for (const warp of Object.values(transform.warps)) {
      const fine = spaceOf(gridOver({ min: [-20, -10, 0], max: [20, 30, 30] }, 0.4));
      const { data } = jacobianMap([warp], fine, context);
      expect(data.reduce((least, value) => Math.min(least, value))).toBeGreaterThan(0);
    }
  });

  test.each([
    ['hemisphere', ([x]) => x > 0],
    ['slab', ([, , z]) => z > 10 && z < 26],
  ])('does not stretch a %s over the whole brain', (_, isKept) => {
    const part = changed(stripped, (value, _, place) => (isKept(place()) ? value : 0));
    const result = run(
      { ...part, grid: { ...part.grid, affine: compose(shiftBy([9, -7, 5]), part.grid.affine) } },
      stripped,
      'nonlinear',
    );
    expect(missMm(result, [shiftBy([-9, 7, -5])], points.filter(isKept))).toBeLessThan(0.5);
    expect(result.assessment.coverage).toBeLessThan(0.7);
  });

  test('is the same on one thread and on three', () => {
    const [one, three] = [1, 3].map(
      (threads) => run(bent.scan, t1, 'nonlinear', masked, {}, { ...context, threads }).transform,
    );
    expect(three.affine).toEqual(one.affine);
    const bytes = ({ warps }) => Buffer.from(warps.inverse.shiftsMm.buffer);
    expect(bytes(three).equals(bytes(one))).toBe(true);
  });

  test('leaves an image that is registered to itself where it is', () => {
    expect(missMm(run(stripped, stripped, 'nonlinear'), [])).toBeLessThan(0.02);
  });
});

describe('what cannot be registered', () => {
  test('is called failed when it shows something else', () => {
    const random = seeded(9);
    const grid = gridOver({ min: [-40, -30, -15], max: [40, 55, 50] }, 4);
    const lumps = newVolume(
      grid,
      new Float32Array(voxelCount(grid)).map(() => 100 + 500 * random()),
    );
    const smooth = resampleVolume(lumps, [], t1, 'cubic', context);
    const other = changed(smooth, (value, n) => (mask.data[n] ? value : 0));
    const { verdict, reasons } = run(other, stripped, 'affine').assessment;
    expect(verdict).toBe('failed');
    expect(reasons[0]).toMatch(/same structures/);
  });

  const slice = newVolume({ ...t1.grid, dims: [88, 116, 1] }, t1.data.slice(0, 88 * 116));
  const far = {
    ...mask,
    grid: { ...mask.grid, affine: compose(shiftBy([500, 0, 0]), mask.grid.affine) },
  };
  const line = [0, 1, 2].map((n) => ({ fixedMm: [n, n, 0], movingMm: [n, 0, n] }));
  test.each([
    [/moving image is empty/, changed(t1, () => 0), {}],
    [/moving image is empty/, changed(t1, () => NaN), {}],
    [/moving image is constant: it holds 7/, changed(t1, () => 7), {}],
    [/moving image is 2D/, slice, {}],
    [/fixed mask is empty, or does not overlap/, ct, { fixedMask: far }],
    [/do not overlap in the pose/, t2, { start: invert(shiftBy([500, 0, 0])) }],
    [/along one line/, t2, { landmarks: line }],
  ])('gets the message %s', (message, moving, inputs) => {
    expect(() => run(moving, t1, 'rigid', inputs)).toThrow(message);
  });

  test('stops at the next kernel once it is cancelled', () => {
    const [control, titles] = [newControl(), []];
    const watch = ({ title }) => titles.push(title) && cancel(control);
    const inputs = { channels: [{ moving: t2, fixed: t1 }], fixedMask: mask };
    const settings = { type: 'nonlinear', metric: 'auto' };
    expect(() => register(inputs, settings, { control, threads: 2 }, watch)).toThrow('cancelled');
    expect(titles).toEqual(['Pose']);
  });
});
