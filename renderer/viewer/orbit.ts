import { reactive } from 'vue';
import { AXES, distance, perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { boxAround, boxCentre, type Box } from '../../core/geometry/grid.ts';

/** Radians. A turntable: superior stays up, so left and right cannot be rolled into each other. */
export interface Angles {
  azimuth: number;
  elevation: number;
}

export interface Eye {
  /** Unit vectors: from the target to the eye, and up and right on the screen. */
  towards: Vec3;
  up: Vec3;
  right: Vec3;
  targetMm: Vec3;
  halfHeightMm: number;
  /** How far from the target it stands. */
  reachMm: number;
}

/** From the top and the bottom, the nose points up. */
export const STANDARD_VIEWS = {
  Left: { azimuth: -Math.PI / 2, elevation: 0 },
  Right: { azimuth: Math.PI / 2, elevation: 0 },
  Front: { azimuth: 0, elevation: 0 },
  Back: { azimuth: Math.PI, elevation: 0 },
  Top: { azimuth: Math.PI, elevation: Math.PI / 2 },
  Bottom: { azimuth: 0, elevation: -Math.PI / 2 },
};

/** From the front, the left and above. */
const START = { azimuth: -0.85, elevation: 0.45, zoom: 1, shiftMm: [0, 0, 0] as Vec3 };
const MARGIN = 1.15;
const LEAST_MM = 1;

export const orbit = reactive({ ...START });

export function resetOrbit(angles?: Angles): void {
  Object.assign(orbit, START, angles);
}

export function eyeOn(
  box: Box,
  { azimuth, elevation }: Angles,
  zoom = 1,
  shiftMm = START.shiftMm,
): Eye {
  const [sin, cos] = [Math.sin(azimuth), Math.cos(azimuth)];
  const [rise, level] = [Math.sin(elevation), Math.cos(elevation)];
  const spanMm = distance(box.min, box.max);
  return {
    towards: [sin * level, cos * level, rise],
    up: [-sin * rise, -cos * rise, level],
    right: [-cos, sin, 0],
    targetMm: perAxis((axis) => boxCentre(box)[axis] + shiftMm[axis]),
    halfHeightMm: (0.36 * spanMm) / zoom,
    reachMm: 2 * spanMm + Math.hypot(...shiftMm) + 200,
  };
}

/** How far a point lies from the target in one of the eye's directions. */
export function along(way: Vec3, { targetMm }: Eye, worldMm: Vec3): number {
  return AXES.reduce<number>((sum, a) => sum + way[a] * (worldMm[a] - targetMm[a]), 0);
}

/** The same eye, aimed so that the points just fill a picture of that width over height. */
export function framing(eye: Eye, pointsMm: readonly Vec3[], aspect: number): Eye {
  const box = boxAround(
    pointsMm.map((at) => [
      along(eye.right, eye, at),
      along(eye.up, eye, at),
      along(eye.towards, eye, at),
    ]),
  );
  const [x, y, z] = boxCentre(box);
  return {
    ...eye,
    targetMm: perAxis(
      (a) => eye.targetMm[a] + x * eye.right[a] + y * eye.up[a] + z * eye.towards[a],
    ),
    halfHeightMm: MARGIN * Math.max(box.max[1] - y, (box.max[0] - x) / aspect, LEAST_MM),
  };
}
