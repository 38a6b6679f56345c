import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { pixelAt } from '../../core/display/raster.ts';
import { column, invert, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { dot, stepped, turned } from '../../core/geometry/vectors.ts';
import { lineOf } from '../../core/planning/line.ts';
import { inLineRaster, lettersOf, probesEyeRaster } from '../../core/planning/views.ts';
import { between, triple } from '../support/grids.ts';
import { phantomPlan, TARGET_MM } from '../support/plans.ts';
import { ASKEW } from '../support/studies.ts';

const plan = phantomPlan({}, ASKEW);
const [targetMm, SIZE] = [transformPoint(ASKEW, TARGET_MM), [200, 100]];
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

function viewsAt(tiltDeg: number, swivelDeg: number, centreMm: Vec3 = targetMm) {
  const line = lineOf(plan, { targetMm, approach: { tiltDeg, swivelDeg } });
  const [coronal, sagittal] = (['coronal', 'sagittal'] as const).map((plane) =>
    inLineRaster(plan, line, plane, centreMm, 0.5, SIZE),
  );
  return { line, coronal, sagittal, eye: probesEyeRaster(plan, line, centreMm, 0.5, SIZE) };
}

test("an upright probe's views are the head's own planes, however it lies in the scan", () => {
  const { coronal, sagittal, eye } = viewsAt(0, 0);
  const offMm = transformPoint(ASKEW, stepped(TARGET_MM, [1, 2, 3]));
  expect(pixelAt(coronal, offMm).slice(0, 2)).toEqual(near([102, 44]));
  expect(pixelAt(sagittal, offMm).slice(0, 2)).toEqual(near([96, 44]));
  expect(pixelAt(eye, offMm)).toEqual(near([102, 46, 3]));
  expect([coronal, sagittal, eye].map((each) => lettersOf(plan, each))).toEqual([
    { left: 'L', right: 'R', top: 'S', bottom: 'I' },
    { left: 'A', right: 'P', top: 'S', bottom: 'I' },
    { left: 'L', right: 'R', top: 'A', bottom: 'P' },
  ]);
  expect(lettersOf(plan, viewsAt(30, 270).coronal)).toMatchObject({ top: 'SL', left: 'LI' });
});

test('in-line views hold any probe upright, and left stays on the left', async () => {
  const any = [between(0, 180), between(0, 360), triple(between(-30, 30))] as const;
  await fc.assert(
    fc.property(...any, (tiltDeg, swivelDeg, centreMm) => {
      const { line, coronal, sagittal, eye } = viewsAt(tiltDeg, swivelDeg, centreMm);
      for (const raster of [coronal, sagittal]) {
        const [x, y] = pixelAt(raster, targetMm);
        expect(pixelAt(raster, stepped(targetMm, line.out, 10))).toEqual(near([x, y - 20, 0]));
        expect(pixelAt(raster, centreMm).slice(0, 2)).toEqual(near([100, 50]));
      }
      expect(dot(column(coronal.affine, 2), column(sagittal.affine, 2))).toBeCloseTo(0, 9);
      expect(turned(invert(ASKEW), column(coronal.affine, 0))[0]).toBeGreaterThan(-1e-6);
      expect(pixelAt(eye, targetMm).slice(0, 2)).toEqual(near([100, 50]));
      expect(pixelAt(eye, centreMm)[2]).toBeCloseTo(0, 6);
    }),
  );
});
