import { normalise, type Progress } from '../../core/flattening/descent.ts';
import type { Globe } from '../../core/flattening/globe.ts';
import { Locator } from '../../core/flattening/locator.ts';
import type { Relief } from '../../core/flattening/relief.ts';
import { correlation, warp } from '../../core/flattening/warping.ts';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { degreesBetween } from '../../core/transform/rigid.ts';
import { bestTurn, turned } from './turning.ts';

export interface Registered extends Globe {
  turnDegrees: number;
  correlation: { before: number; turned: number; after: number };
}

/** The moving globe with each vertex where it belongs on the fixed one. It must have no flip. */
export function registerSpheres(
  moving: Relief,
  fixed: Relief,
  { rigid, stiffness }: { rigid: boolean; stiffness: number },
  progress: Progress,
): Registered {
  const locator = new Locator(fixed);
  const score = (layout: Float64Array): number => correlation(layout, moving, fixed, locator);
  const turn = bestTurn(moving, fixed, locator);
  const layout = normalise(turned(moving.layout, turn));
  const [before, afterTurn] = [score(moving.layout), score(layout)];
  if (!rigid) warp(layout, moving, fixed, { locator, rigidity: stiffness }, progress);
  return {
    layout,
    triangles: moving.triangles,
    turnDegrees: degreesBetween(turn, IDENTITY),
    correlation: { before, turned: afterTurn, after: score(layout) },
  };
}
