import { compose, fromRows, invert, perAxis, scaleAndShift } from '../geometry/affine.ts';
import type { Affine, Vec3 } from '../geometry/affine.ts';

/** Right-handed turns about the world's x, then y, then z axis. */
function turnBy(degrees: Vec3): Affine {
  const [cx, cy, cz] = degrees.map((angle) => Math.cos((angle * Math.PI) / 180));
  const [sx, sy, sz] = degrees.map((angle) => Math.sin((angle * Math.PI) / 180));
  return fromRows([
    [cz * cy, cz * sy * sx - sz * cx, cz * sy * cx + sz * sx, 0],
    [sz * cy, sz * sy * sx + cz * cx, sz * sy * cx - cz * sx, 0],
    [-sy, cy * sx, cy * cx, 0],
  ]);
}

/** From fixed to moving space, where turning the moving image and then shifting it lays it on the fixed. */
export function manualPose(centreMm: Vec3, turnDegrees: Vec3, shiftMm: Vec3): Affine {
  const toCentre = scaleAndShift(
    [1, 1, 1],
    perAxis((axis) => -centreMm[axis]),
  );
  const back = scaleAndShift(
    [1, 1, 1],
    perAxis((axis) => centreMm[axis] + shiftMm[axis]),
  );
  return invert(compose(back, compose(turnBy(turnDegrees), toCentre)));
}
