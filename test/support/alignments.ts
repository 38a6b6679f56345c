import { scaleAndShift } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { setupSchema } from '../../core/project/alignment.ts';
import { MEASURES, type Quality } from '../../core/quality/names.ts';
import type { Warp } from '../../core/transform/transform.ts';

/** A warp that moves everything within 100 mm of the origin by the same amount. */
export function evenWarp(shiftMm: number[]): Warp {
  const grid: Grid = {
    dims: [3, 3, 3],
    affine: scaleAndShift([100, 100, 100], [-100, -100, -100]),
  };
  return { grid, shiftsMm: new Float32Array(81).map((_, n) => shiftMm[Math.floor(n / 27)]) };
}

/** A template's point lies 3 mm further right, 2 mm further forward and 1 mm lower in the scan. */
export function knownResult(scan: number, template: number) {
  const affine = scaleAndShift([1, 1, 1], [3, 0, -1]);
  const measures = Object.fromEntries(MEASURES.map((id) => [id, { value: 1, score: 1 }]));
  const landmarks = [{ name: 'AC', movingMm: [3, 2, -1], fixedMm: [0, 0, 0] }];
  return {
    outcome: {
      title: 'Known',
      setup: setupSchema.parse({ scan, template, landmarks, settings: { smoothing: 2 } }),
      affine,
      rigid: affine,
      assessment: null,
      found: {},
      quality: { score: 1, measures } as Quality,
    },
    warps: { forward: evenWarp([0, 2, 0]), inverse: evenWarp([0, -2, 0]) },
  };
}
