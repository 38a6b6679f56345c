import { expect, test } from 'vitest';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { liesAtEnd } from '../../core/transform/direction.ts';
import { newHeader } from '../../core/volume.ts';
import { gridAround } from '../support/library.ts';

test('a volume of the last template of a chain is told from one of the first', () => {
  const spaces = [0, 3, 6]
    .map((y) => gridAround([0, y, 0]))
    .map((grid) => ({ grid, header: newHeader(grid) }));
  const steps = [0, 2].map((n) => ({
    transform: { affine: IDENTITY, warps: null, moving: spaces[n], fixed: spaces[1] },
    inverse: n > 0,
  }));
  expect(spaces.map(({ grid }) => liesAtEnd(grid, steps))).toEqual([false, false, true]);
});
