import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { mirrorLabels } from '../../core/labels/mirror.ts';

test('mirroring names exactly the labels that it wipes out, and counts what it changes', async () => {
  const grid = { dims: [6, 2, 1], affine: scaleAndShift([1, 1, 1], [-2.5, 0, 0]) };
  const voxels = fc.uint8Array({ min: 0, max: 6, minLength: 12, maxLength: 12 });
  await fc.assert(
    fc.property(voxels, fc.constantFrom(0, 0.3, 1), (ids, midlineMm) => {
      const partners = new Map([
        [1, 2],
        [2, 1],
      ]);
      const result = mirrorLabels(grid, ids, {
        from: 'left',
        midlineMm,
        partners,
        chosen: null,
        protectedIds: new Set([3]),
      });
      const gone = [...new Set(ids)].filter((id) => id !== 0 && !result.ids.includes(id));
      expect(result.vanished).toEqual(gone.sort());
      expect(result.changed).toBe(ids.filter((id, n) => id !== result.ids[n]).length);
    }),
  );
});
