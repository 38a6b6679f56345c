import { compose, fromRows, invert, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { transformPoint, type Affine, type Vec3 } from '../geometry/affine.ts';

/** Turns about a centre, and then a shift. */
export interface Pose {
  shiftMm: Vec3;
  turnDegrees: Vec3;
}

const RADIANS = Math.PI / 180;

/** Right-handed turns about the world's x, then y, then z axis. */
function turnBy(degrees: Vec3): Affine {
  const [cx, cy, cz] = degrees.map((angle) => Math.cos(angle * RADIANS));
  const [sx, sy, sz] = degrees.map((angle) => Math.sin(angle * RADIANS));
  return fromRows([
    [cz * cy, cz * sy * sx - sz * cx, cz * sy * cx + sz * sx, 0],
    [sz * cy, sz * sy * sx + cz * cx, sz * sy * cx - cz * sx, 0],
    [-sy, cy * sx, cy * cx, 0],
  ]);
}

export function poseFrom({ shiftMm, turnDegrees }: Pose, centreMm: Vec3): Affine {
  const toCentre = perAxis((axis) => -centreMm[axis]);
  const back = perAxis((axis) => centreMm[axis] + shiftMm[axis]);
  const [before, after] = [toCentre, back].map((shift) => scaleAndShift([1, 1, 1], shift));
  return compose(after, compose(turnBy(turnDegrees), before));
}

/** The numbers of a rigid affine. */
export function poseOf(m: Affine, centreMm: Vec3): Pose {
  const level = Math.hypot(m[0], m[1]);
  // A quarter turn about y makes the other two the same turn, which is then given to x.
  const [x, z] =
    level > 1e-6 ? [Math.atan2(m[6], m[10]), Math.atan2(m[1], m[0])] : [Math.atan2(-m[9], m[5]), 0];
  const movedMm = transformPoint(m, centreMm);
  return {
    shiftMm: perAxis((axis) => movedMm[axis] - centreMm[axis]),
    turnDegrees: [x / RADIANS, Math.atan2(-m[2], level) / RADIANS, z / RADIANS],
  };
}

/** From fixed to moving space, where turning the moving image and then shifting it lays it on the fixed. */
export function manualPose(centreMm: Vec3, turnDegrees: Vec3, shiftMm: Vec3): Affine {
  return invert(poseFrom({ shiftMm, turnDegrees }, centreMm));
}
