import { distance, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { TIE_NUDGE_MM } from '../geometry/grid.ts';
import { across, cross, lengthOf, minus, RADIANS, turned, unit } from '../geometry/vectors.ts';
import { headFrame } from './frames.ts';
import type { Plan, Trajectory } from './plan.ts';
import type { Angles } from './profiles.ts';

/** A target this near to the midline is on neither side. Voxels' centres lie at just this, and have a side. */
const MIDLINE_MM = 0.25;
const TINY = 1e-9;

export interface Line {
  targetMm: Vec3;
  /** A unit vector from the target out of the head. */
  out: Vec3;
}

export type TargetSide = 'left' | 'right' | 'midline';

/** In the axes that the angles refer to. */
export function outOf({ tiltDeg, swivelDeg }: Angles): Vec3 {
  const [tilt, swivel] = [tiltDeg * RADIANS, swivelDeg * RADIANS];
  return [Math.sin(tilt) * Math.sin(swivel), Math.sin(tilt) * Math.cos(swivel), Math.cos(tilt)];
}

/** The swivel runs from 0 to below 360, and is 0 for an upright probe. */
export function anglesOf([x, y, z]: Vec3): Angles {
  const lean = Math.hypot(x, y);
  // Rounding errors would turn a lean straight ahead into 360.
  const isAhead = lean < TINY || (y > 0 && Math.abs(x) < TINY);
  const swivelDeg = isAhead ? 0 : (Math.atan2(x, y) / RADIANS + 360) % 360;
  return { tiltDeg: Math.atan2(lean, z) / RADIANS, swivelDeg };
}

/** An entry that lies on the target leaves the probe upright. */
export function lineOf(
  plan: Plan,
  { targetMm, approach }: Pick<Trajectory, 'targetMm' | 'approach'>,
): Line {
  if ('entryMm' in approach && distance(approach.entryMm, targetMm) > TINY)
    return { targetMm, out: unit(minus(approach.entryMm, targetMm)) };
  const out = outOf('entryMm' in approach ? { tiltDeg: 0, swivelDeg: 0 } : approach);
  return { targetMm, out: unit(turned(headFrame(plan).toWorld, out)) };
}

export function anglesIn(plan: Plan, { out }: Line): Angles {
  return anglesOf(turned(headFrame(plan).toFrame, out));
}

export function sideAt(plan: Plan, worldMm: Vec3): TargetSide {
  const [ml] = transformPoint(headFrame(plan).toFrame, worldMm);
  return Math.abs(ml) < MIDLINE_MM - TIE_NUDGE_MM ? 'midline' : ml < 0 ? 'left' : 'right';
}

/**
 * Two unit vectors at right angles to a line, as seen from outside: `front` is as anterior as it can
 * be, or dorsal for a line that runs along AP, and `right` lies clockwise from it.
 */
export function acrossLine(plan: Plan, { out }: Line): { right: Vec3; front: Vec3 } {
  const [anterior, dorsal] = [[0, 1, 0] as Vec3, [0, 0, 1] as Vec3].map((way) =>
    across(turned(headFrame(plan).toWorld, way), out),
  );
  const front = unit(lengthOf(anterior) > 0.1 ? anterior : dorsal);
  return { right: cross(front, out), front };
}
