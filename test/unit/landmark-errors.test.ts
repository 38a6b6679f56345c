import { expect, test } from 'vitest';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { landmarkErrors, pairLandmarks } from '../../core/quality/landmarks.ts';

const set = (...all: [string, ...Vec3][]) =>
  all.map(([name, ...worldMm]) => ({ name, description: '', worldMm }));

test('landmarks pair by name in any order, and the lone ones are named', () => {
  const moving = set(['pc', 3, 4, 0], ['AC', 0, 0, 1], ['genu', 9, 9, 9], ['pmj', 0, 12, 5]);
  const fixed = set(['AC', 0, 0, 0], ['PMJ', 0, 0, 0], ['PC', 0, 0, 0], ['PC', 0, 0, 0]);
  const { pairs, pairedBy, warnings } = pairLandmarks(moving, fixed);
  expect([pairedBy, warnings]).toEqual(['name', [expect.stringContaining('genu')]]);
  const { landmarks, meanMm, medianMm, maxMm } = landmarkErrors(pairs);
  expect(landmarks.map(({ errorMm }) => errorMm)).toEqual([1, 13, 5]);
  expect([meanMm, medianMm, maxMm]).toEqual([19 / 3, 5, 13]);
});

test('names that repeat or differ pair by order, with a warning, if the counts agree', () => {
  const moving = set(['F', 1, 0, 0], ['F', 2, 0, 0]);
  const { pairs, warnings } = pairLandmarks(moving, set(['F', 0, 0, 0], ['G', 0, 0, 0]));
  expect(warnings.join()).toContain('by their order');
  expect(landmarkErrors(pairs, ([x, y, z]) => [2 * x, y, z]).medianMm).toBe(3);
  expect(() => pairLandmarks(moving, set(['F', 0, 0, 0]))).toThrow('2 landmarks and the other 1');
});
