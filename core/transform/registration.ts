import type { Affine, Vec3 } from '../geometry/affine.ts';
import type { Volume } from '../volume.ts';
import type { Mapping, Space, Transform, Verdict } from './transform.ts';

export const REGISTRATION_TYPES = ['rigid', 'affine', 'nonlinear'] as const;
export const METRICS = ['auto', 'lcc', 'mi'] as const;
export type Metric = Exclude<(typeof METRICS)[number], 'auto'>;

/** Lengths are millimetres. One that is left out follows from the images. */
export interface RegistrationSettings {
  type: (typeof REGISTRATION_TYPES)[number];
  metric: (typeof METRICS)[number];
  /** The voxel size of the last level. */
  finest?: number;
  /** The Gaussian sigma that smooths each step of the warp at the last level. */
  smoothing?: number;
  /** The width of the local correlation's window at the last level. */
  window?: number;
}

export interface LandmarkPair {
  movingMm: Vec3;
  fixedMm: Vec3;
}

export interface RegistrationInputs {
  /** The first pair gives the two spaces. The others may have any grids within them. */
  channels: { moving: Volume; fixed: Volume }[];
  /** Only where a mask is not 0 are the images compared. */
  movingMask?: Volume;
  fixedMask?: Volume;
  /** A pose, from fixed to moving space, that replaces the search. */
  start?: Affine;
  /** Three or more pairs give the pose, and one or two shift `start`. They replace the search. */
  landmarks?: LandmarkPair[];
}

/** How far a result can be trusted, and the figures that say so. */
export interface Assessment {
  verdict: Verdict;
  /** Why it is not good, each with a remedy. */
  reasons: string[];
  /** How well the images agree, from 0 to 1. */
  match: number;
  /** The share of the fixed region that the moving image covers. */
  coverage: number;
  turnDegrees: number;
  /** The affine's stretches from fixed to moving, largest first. */
  scales: Vec3;
  /** The warp's least and greatest Jacobian determinant. */
  jacobian: [number, number];
  /** The mean distance from a point to where it returns, forward and then back. */
  inverseErrorMm: number;
}

export interface Registration {
  transform: Transform & { fixed: Space; moving: Space };
  /** The turn and shift that come closest to the affine, from fixed to moving space. */
  rigid: Affine;
  /** What was found in the images, and what was chosen for them. */
  found: {
    metric: Metric;
    movingIsStripped: boolean;
    fixedIsStripped: boolean;
    sameContrast: boolean;
    levelsMm: number[];
  };
  assessment: Assessment;
}

/** Told of the result so far after each level. */
export type Watcher = (stage: { title: string; toMoving: Mapping }) => void;
