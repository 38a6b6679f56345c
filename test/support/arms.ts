// The arm of docs/arm.md as a chain of homogeneous matrices. It shares no code with core/planning.
import { Matrix4, Vector3 } from 'three';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Angles, Arm, Scales } from '../../core/planning/profiles.ts';

const shift = (x: number, y: number, z: number) => new Matrix4().makeTranslation(x, y, z);
const aboutX = (degrees: number) => new Matrix4().makeRotationX((degrees * Math.PI) / 180);
const aboutZ = (degrees: number) => new Matrix4().makeRotationZ((degrees * Math.PI) / 180);
const chain = (...links: Matrix4[]) => links.reduce((all, m) => all.multiply(m), new Matrix4());
const axisOf = (m: Matrix4, n: number) => new Vector3().setFromMatrixColumn(m, n);

/** Clockwise from above, and then the top towards the front. */
const postAt = ({ tiltDeg, swivelDeg }: Angles) => chain(aboutZ(-swivelDeg), aboutX(-tiltDeg));

/** The quarter turns of the ML slide. An even number leaves it across the plane of the lean. */
export function quartersAt(angles: Angles) {
  const volumes = [0, 1, 2, 3].map((quarters) => {
    const m = chain(postAt(angles), aboutZ(90 * quarters));
    return new Vector3(0, 1, 0).cross(axisOf(m, 2)).dot(axisOf(m, 0));
  });
  return [0, 2, 1, 3].find((quarters) => volumes[quarters] > Math.max(...volumes) - 1e-9)!;
}

/** Where the tip is in the stand, whose origin is ear-bar zero, and which way leads out along the probe. */
export function probeAt(arm: Arm, jointMm: Vec3, angles: Angles, reading: Scales) {
  const moved = (scale: keyof Scales) => arm[scale].sense * (reading[scale] - arm[scale].zero);
  const m = chain(
    shift(0, moved('ap'), 0),
    shift(...jointMm),
    postAt(angles),
    shift(0, 0, moved('dv')),
    aboutZ(90 * quartersAt(angles)),
    shift(moved('ml'), 0, 0),
    shift(...jointMm).invert(),
  );
  return { tipMm: axisOf(m, 3).toArray(), out: axisOf(m, 2).toArray() };
}

/** What the slides read once the tip is driven onto a point. It is found from trial moves. */
export function touch(arm: Arm, jointMm: Vec3, angles: Angles, standMm: Vec3): Scales {
  const tip = (ap: number, ml: number, dv: number) =>
    new Vector3(...probeAt(arm, jointMm, angles, { ap, ml, dv }).tipMm);
  const start = tip(0, 0, 0);
  const moves = new Matrix4()
    .makeBasis(tip(1, 0, 0).sub(start), tip(0, 1, 0).sub(start), tip(0, 0, 1).sub(start))
    .setPosition(start);
  const { x, y, z } = new Vector3(...standMm).applyMatrix4(moves.invert());
  return { ap: x, ml: y, dv: z };
}
