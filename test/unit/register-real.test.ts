import { describe, expect, test } from 'vitest';
import { scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import { toFixed, toMoving } from '../../core/transform/transform.ts';
import { register } from '../../main/registration/register.ts';
import { resampleVolume } from '../../main/registration/resample.ts';
import {
  anyPose,
  context,
  dice,
  errorMm,
  pointsWithin,
  rescanned,
  seeded,
  spoil,
} from '../support/animals.ts';
import { data, hasData, templates } from '../support/places.ts';
import { landmarksIn, read } from '../support/volumes.ts';

const NONLINEAR = { type: 'nonlinear', metric: 'auto' };

describe.skipIf(!hasData)('on published templates', () => {
  test.each([
    ['T1', 'nonlinear', 0.58],
    ['T2', 'nonlinear', 0.75],
    ['T1', 'affine', 1.1],
  ])(
    "Yerkes19's %s comes to NMT v2, %s, within %f mm of the raters",
    async (contrast, type, most) => {
      const [moving, fixed] = await Promise.all(
        [templates.yerkes[contrast], templates.nmt.brain].map(read),
      );
      const { transform, assessment, found } = register(
        { channels: [{ moving, fixed }] },
        { ...NONLINEAR, type },
        context,
      );
      const [from, to] = await Promise.all(
        [templates.nmt, templates.yerkes].map((t) => landmarksIn(t.landmarks)),
      );
      expect(errorMm(toMoving(transform), from, to)).toBeLessThan(most);
      expect(errorMm(toFixed(transform), to, from)).toBeLessThan(most);
      const points = pointsWithin(fixed.grid, fixed.data);
      expect(errorMm([...toMoving(transform), ...toFixed(transform)], points)).toBeLessThan(0.025);
      expect(found.sameContrast).toBe(contrast === 'T1');
      expect(assessment.verdict).toBe('good');
    },
  );

  test('a turned, shifted and shaded head gets its own brain mask', async () => {
    const paths = [templates.nmt.head, templates.nmt.mask, data.t1, data.brainMask];
    const [head, own, fixed, fixedMask] = await Promise.all(paths.map(read));
    const random = seeded(1);
    const { scan, toSource } = rescanned(head, anyPose(random, 0.9), 0.6);
    spoil(scan, random);
    const { transform } = register(
      { channels: [{ moving: scan, fixed }], fixedMask },
      NONLINEAR,
      context,
    );
    const carried = resampleVolume(fixedMask, toFixed(transform), scan, 'nearest', context);
    expect(
      dice(carried.data, resampleVolume(own, toSource, scan, 'nearest', context).data),
    ).toBeGreaterThan(0.97);
  });

  test('a head whose scalp a surface coil makes ten times as bright is aligned', async () => {
    const paths = [templates.yerkes.head, data.t1, data.brainMask];
    const [head, fixed, fixedMask] = await Promise.all(paths.map(read));
    const lit = head.data.map((value, n) => {
      const [x, y, z] = transformPoint(head.grid.affine, voxelOfOffset(head.grid, n));
      return value * (1 + 9 * Math.min(1.3, Math.hypot(x / 40, (y + 8) / 48, (z - 5) / 36)) ** 4);
    });
    const { scan, toSource } = rescanned({ ...head, data: lit }, anyPose(seeded(2)), 1);
    const inputs = { channels: [{ moving: scan, fixed }], fixedMask };
    const { transform, assessment } = register(inputs, NONLINEAR, context);
    const [from, to] = await Promise.all(
      [templates.nmt, templates.yerkes].map((t) => landmarksIn(t.landmarks)),
    );
    // This copy of Yerkes19 lies half a millimetre to the side of its landmarks.
    expect(errorMm([...toMoving(transform), ...toSource], from, to)).toBeLessThan(1.1);
    expect(assessment.verdict).toBe('good');
  });

  test('a start that is upside down ends as failed', async () => {
    const [moving, fixed] = await Promise.all([templates.nmt.head, templates.nmt.brain].map(read));
    const start = scaleAndShift([-1, 1, -1], [0, 0, 36]);
    const { assessment } = register({ channels: [{ moving, fixed }], start }, NONLINEAR, context);
    expect(assessment.verdict).toBe('failed');
  });
});
