import { expect, test } from 'vitest';
import { inflate } from '../../core/cortex/inflating.ts';
import { meanCurvaturePerMm } from '../../core/cortex/measures.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { areaMm2 } from '../../core/mesh/measures.ts';
import { ballMesh, correlation, globeMesh, meanOf, verticesOf } from '../support/sheets.ts';

const ripple = ([, , z]: Vec3) => Math.cos(14 * Math.asin(z));
const spread = (values: number[]) => Math.max(...values) - Math.min(...values);

test('curvature is that of a spheroid', () => {
  const [a, c] = [8, 14];
  const mesh = globeMesh(40, ([x, y, z]) => [a * x, a * y, c * z]);
  const found = meanCurvaturePerMm(mesh);
  const errors = verticesOf(mesh).map(([, , z], v) => {
    const q = a * a * (z / c) ** 2 + c * c * (1 - (z / c) ** 2);
    return Math.abs(found[v] / ((-c * (a * a + q)) / (2 * a * q ** 1.5)) - 1);
  });
  expect(meanOf(errors)).toBeLessThan(0.01);
  // The corners of the octahedron have four neighbours only.
  expect(errors.filter((error) => error > 0.1).length).toBeLessThanOrEqual(6);
});

test.each([30, 50])('a rippled ball of %i divisions inflates to a ball of its area', (count) => {
  const folded = ballMesh((d) => 20 + 1.5 * ripple(d), count);
  const { inflated, sulcalDepthMm } = inflate(folded);
  expect(areaMm2(inflated) / areaMm2(folded)).toBeCloseTo(1, 3);
  const radii = verticesOf(inflated).map((p) => Math.hypot(...p));
  const heights = verticesOf(folded).map((p) => Math.hypot(...p) - 20);
  expect(Math.abs(correlation(radii, heights)) * spread(radii)).toBeLessThan(0.5);
  expect(correlation(sulcalDepthMm, heights)).toBeLessThan(-0.9);
  expect(correlation(meanCurvaturePerMm(folded), heights)).toBeLessThan(-0.85);
});
