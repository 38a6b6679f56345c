import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { boundsMm, boxCentre } from '../../core/geometry/grid.ts';
import { Problem, about } from '../../core/problem.ts';
import { pairLandmarks, type NamedPair } from '../../core/quality/landmarks.ts';
import type { PointSet } from '../../core/points.ts';
import { manualPose } from '../../core/transform/pose.ts';
import { METRICS, REGISTRATION_TYPES } from '../../core/transform/registration.ts';
import type { RegistrationInputs } from '../../core/transform/registration.ts';
import type { Volume } from '../../core/volume.ts';
import { optionalFlag, repeatedFlag, type InputsOf, type Named } from './ports.ts';

const length = (label: string, most: number, summary: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().min(0.01).max(most).optional(), { label, summary, unit: 'mm', advanced: true });
const triple = (): z.ZodOptional<z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null>> =>
  z.tuple([z.number(), z.number(), z.number()]).optional();

export const SETTING_FIELDS = {
  type: field(z.enum(REGISTRATION_TYPES).default('nonlinear'), {
    label: 'Type',
    summary: 'How freely the image may change. Default: nonlinear.',
  }),
  metric: field(z.enum(METRICS).default('auto'), {
    label: 'Metric',
    summary: 'Local correlation or mutual information. By default the contrasts decide.',
  }),
  finest: length('Finest', 10, 'The voxel size of the last level. By default the images decide.'),
  smoothing: length('Smoothing', 20, 'The sigma that smooths each step of the warp.'),
  window: length('Window', 50, "The width of the local correlation's window."),
};

export const COMMON_FIELDS = {
  turn: field(triple(), {
    label: 'Turn',
    summary: 'Start by turning the moving image about its middle: degrees about x, then y, then z.',
    unit: '°',
  }),
  shift: field(triple(), {
    label: 'Shift',
    summary: 'Start by shifting the moving image, after any turn, by these RAS millimetres.',
  }),
  interpolation: field(z.enum(['linear', 'cubic']).default('linear'), {
    label: 'Interpolation',
    summary: 'How images are resampled. Default: linear.',
  }),
};

export const STEERING_PORTS = {
  movingMask: optionalFlag('volume', 'Compare only where this mask of the moving image is not 0.'),
  fixedMask: optionalFlag('volume', 'Compare only where this mask of the fixed image is not 0.'),
  movingChannel: repeatedFlag('volume', 'Another contrast in moving space. Can be repeated.'),
  fixedChannel: repeatedFlag('volume', 'Its partner in fixed space, in the same order.'),
  start: optionalFlag('transform', "Start from this transform's affine, and do not search."),
  movingStartLandmarks: optionalFlag('points', 'Start from these landmarks in moving space.'),
  fixedStartLandmarks: optionalFlag('points', 'Their partners in fixed space.'),
  movingLandmarks: optionalFlag(
    'points',
    'Report the error at these landmarks. They steer nothing.',
  ),
  fixedLandmarks: optionalFlag('points', 'Their partners in fixed space.'),
};

type Pose = Pick<z.output<z.ZodObject<typeof COMMON_FIELDS>>, 'turn' | 'shift'>;

export interface Steering {
  inputs: RegistrationInputs;
  /** The landmarks that only score the result. */
  judges?: NamedPair[];
  warnings: string[];
}

function paired(
  flag: string,
  [moving, fixed]: (Named<PointSet> | undefined)[],
  warnings: string[],
): NamedPair[] | undefined {
  if (!moving && !fixed) return undefined;
  if (!moving || !fixed) {
    throw new Problem('Landmarks come in two sets.', `Give --moving-${flag} and --fixed-${flag}.`);
  }
  try {
    const pairing = pairLandmarks(moving.value.landmarks, fixed.value.landmarks);
    warnings.push(...pairing.warnings.map((text) => `${moving.path}, ${fixed.path}: ${text}`));
    return pairing.pairs;
  } catch (error) {
    throw about(`${moving.path}: with ${fixed.path}`, error);
  }
}

/** What the engine is given, from the flags that every registering command has. */
export function steering(
  first: { moving: Volume; fixed: Volume },
  given: InputsOf<typeof STEERING_PORTS>,
  { turn, shift }: Pose,
): Steering {
  const { movingChannel, fixedChannel, start } = given;
  if (movingChannel.length !== fixedChannel.length) {
    throw new Problem(
      'Channels come in pairs.',
      'Give a --fixed-channel for each --moving-channel.',
    );
  }
  if (start && (turn ?? shift)) {
    throw new Problem('There are two starts.', 'Give either --start, or --turn and --shift.');
  }
  const warnings = start?.value.warps
    ? [`${start.path}: Only its affine is used as the start.`]
    : [];
  const centreMm = boxCentre(boundsMm(first.moving.grid));
  const byHand = (turn ?? shift) && manualPose(centreMm, turn ?? [0, 0, 0], shift ?? [0, 0, 0]);
  const further = movingChannel.map(({ value }, n) => ({
    moving: value,
    fixed: fixedChannel[n].value,
  }));
  const starters = [given.movingStartLandmarks, given.fixedStartLandmarks];
  return {
    inputs: {
      channels: [first, ...further],
      movingMask: given.movingMask?.value,
      fixedMask: given.fixedMask?.value,
      start: start?.value.affine ?? byHand,
      landmarks: paired('start-landmarks', starters, warnings),
    },
    judges: paired('landmarks', [given.movingLandmarks, given.fixedLandmarks], warnings),
    warnings,
  };
}
