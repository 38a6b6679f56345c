import { perAxis, type Vec3 } from '../geometry/affine.ts';
import { cross, dot, minus, RADIANS, stepped, times } from '../geometry/vectors.ts';
import { outOf } from './line.ts';
import type { Angles, Arm, Scales } from './profiles.ts';
import type { Setting } from './readouts.ts';

// The stand's axes run right, anterior and dorsal. Docs: docs/arm.md.

const ANTERIOR: Vec3 = [0, 1, 0];
/** Below this the three slides nearly share a plane, and cannot move the tip off it. */
const LEAST_SPREAD = 1e-3;

/** Where the slides point at one setting of the angles. */
export interface Posture {
  slide: Setting['slide'];
  ml: Vec3;
  dv: Vec3;
}

/** The ML slide takes that quarter turn which leaves it farthest from the AP bar, pointing right. */
export function postureAt(angles: Angles): Posture {
  const [tilt, swivel] = [angles.tiltDeg * RADIANS, angles.swivelDeg * RADIANS];
  const dv = outOf(angles);
  const tiltAxis: Vec3 = [Math.cos(swivel), -Math.sin(swivel), 0];
  const isAcross = Math.abs(Math.cos(tilt) * Math.cos(swivel)) >= Math.abs(Math.sin(swivel)) - 1e-9;
  const ml = isAcross ? tiltAxis : cross(dv, tiltAxis);
  const hand = dot(cross(ml, ANTERIOR), dv) < 0 ? -1 : 1;
  return { slide: isAcross ? 'across' : 'along', ml: times(ml, hand), dv };
}

/** How far the angles alone carry the tip from where it is when upright. */
export function swingOf({ jointMm }: Arm, { ml, dv }: Posture): Vec3 {
  if (!jointMm) return [0, 0, 0];
  const third = cross(dv, ml);
  return minus(
    jointMm,
    perAxis((a) => jointMm[0] * ml[a] + jointMm[1] * third[a] + jointMm[2] * dv[a]),
  );
}

/** How the tip moves as the slides go from one reading to another. */
export function travelOf(arm: Arm, posture: Posture, from: Scales, to: Scales): Vec3 {
  const [ap, ml, dv] = (['ap', 'ml', 'dv'] as const).map((s) => arm[s].sense * (to[s] - from[s]));
  return stepped(stepped(times(ANTERIOR, ap), posture.ml, ml), posture.dv, dv);
}

/** The reading that moves the tip by `shiftMm` from where it is at `from`, by Cramer's rule. */
export function readingAfter(
  arm: Arm,
  { ml, dv }: Posture,
  from: Scales,
  shiftMm: Vec3,
): Scales | null {
  const volume = (a: Vec3, b: Vec3, c: Vec3): number => dot(cross(a, b), c);
  const spread = volume(ml, ANTERIOR, dv);
  if (spread < LEAST_SPREAD) return null;
  return {
    ap: from.ap + (arm.ap.sense * volume(ml, shiftMm, dv)) / spread,
    ml: from.ml + (arm.ml.sense * volume(shiftMm, ANTERIOR, dv)) / spread,
    dv: from.dv + (arm.dv.sense * volume(ml, ANTERIOR, shiftMm)) / spread,
  };
}

export const zeroOf = ({ ap, ml, dv }: Arm): Scales => ({ ap: ap.zero, ml: ml.zero, dv: dv.zero });
