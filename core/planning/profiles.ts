import { z } from 'zod';

export const pointSchema = z.tuple([z.number(), z.number(), z.number()]);
const lengthMm = z.number().min(0).max(1000);
const sense = z.union([z.literal(1), z.literal(-1)]).default(1);

export const scalesSchema = z.strictObject({ ap: z.number(), ml: z.number(), dv: z.number() });
/** Three millimetre values: a coordinate in a frame, or what an arm's slides read. */
export type Scales = z.infer<typeof scalesSchema>;

/**
 * Tilt counts from the vertical. Swivel is where the probe's top leans to, clockwise from above:
 * 0 is anterior, 90 right, 180 posterior and 270 left.
 */
export const anglesSchema = z.strictObject({
  tiltDeg: z.number().min(0).max(180),
  swivelDeg: z.number().min(-360).max(360),
});
export type Angles = z.infer<typeof anglesSchema>;

function slide(
  min: number,
  max: number,
  zero: number,
): z.ZodPrefault<z.ZodType<Slide, Partial<Slide>>> {
  const end = (value: number): z.ZodDefault<z.ZodNumber> => z.number().default(value);
  return z
    .strictObject({ min: end(min), max: end(max), zero: end(zero), sense })
    .refine((each) => each.min < each.max, 'The travel must end above its start.')
    .prefault({});
}

export interface Slide {
  min: number;
  max: number;
  /** What it reads with the upright probe's tip at ear-bar zero. */
  zero: number;
  /** 1 if the reading grows as the tip goes anterior, right or dorsal. */
  sense: 1 | -1;
}

/** An arm that rides on the AP bar, and whose ML and DV slides swivel and tilt with the probe. */
export const armSchema = z.strictObject({
  name: z.string().default('Generic arm'),
  ap: slide(-100, 100, 0),
  ml: slide(0, 80, 40),
  dv: slide(0, 80, 15),
  vernierMm: z.number().min(0.001).max(5).default(0.1),
  mostTiltDeg: z.number().min(0).max(90).default(90),
  tiltStepDeg: z.number().min(0.01).max(45).default(2),
  /** Either way from anterior. 180 is a full swivel. */
  mostSwivelDeg: z.number().min(0).max(180).default(180),
  swivelStepDeg: z.number().min(0.01).max(90).default(2),
  /**
   * From the upright tip at ear-bar zero to the point where the swivel and tilt axes meet: right,
   * anterior and dorsal. Without it, the reference must be touched again after the angles are set.
   */
  jointMm: pointSchema.nullable().default(null),
  /** The user has compared all this with the real arm. */
  checked: z.boolean().default(false),
});
export type Arm = z.infer<typeof armSchema>;

export const probeSchema = z.strictObject({
  diameterMm: lengthMm.default(0.5),
  contacts: z.number().int().min(0).max(1024).default(1),
  /** From the tip to the first contact's middle. */
  firstContactMm: lengthMm.default(0),
  contactPitchMm: lengthMm.default(0.5),
});
export type Probe = z.infer<typeof probeSchema>;

export const chamberProfileSchema = z.strictObject({
  /** Across the inside, which the grid fills. */
  innerDiameterMm: z.number().min(2).max(60).default(19),
  wallMm: z.number().min(0.3).max(10).default(2),
  /** Of the top, from which depths count, above where the axis meets the skull. */
  heightMm: z.number().min(1).max(60).default(15),
  pitchMm: z.number().min(0.25).max(10).default(1),
  holeMm: z.number().min(0.05).max(5).default(0.5),
  checked: z.boolean().default(false),
});
export type ChamberProfile = z.infer<typeof chamberProfileSchema>;

const degrees = z.number().min(0).max(30);
const errorMm = z.number().min(0).max(20);

/** Standard deviations. */
export const errorsSchema = z.strictObject({
  /** Null takes Jung et al.'s: 1.5° for a frame proposed from NMT v2, and 0.8° for the animal's own. */
  pitchDeg: degrees.nullable().default(null),
  rollDeg: degrees.default(0.5),
  yawDeg: degrees.default(0.5),
  /** Of the reference point, along each axis. */
  zeroMm: errorMm.default(0.3),
  /** Of the target in the scan, along each axis. */
  targetMm: errorMm.default(0.3),
  /** Of the probe from its set line, which it leaves at the entry. */
  bendDeg: degrees.default(0.5),
  depthMm: errorMm.default(0.2),
  /** What counts as a hit, for a target that is no structure. */
  toleranceMm: z.number().min(0.01).max(20).default(1),
  trials: z.number().int().min(100).max(100_000).default(2000),
  seed: z.number().int().default(1),
});
export type Errors = z.infer<typeof errorsSchema>;
