import { z } from 'zod';
import { labelIdSchema } from '../labels/table.ts';
import { affineSchema } from '../project/alignment.ts';
import { anglesSchema, armSchema, chamberProfileSchema, errorsSchema } from './profiles.ts';
import { pointSchema, probeSchema, scalesSchema } from './profiles.ts';

// Every point of a plan is in the scan's RAS millimetres. Frames are for reading and typing.

/** The id of a layer, shape, overlay or alignment. */
const source = z.number().int();
const id = z.string().min(1);
const lengthMm = z.number().min(0).max(100);

export const LANDMARKS = [
  'leftEar',
  'rightEar',
  'leftOrbit',
  'rightOrbit',
  'ac',
  'acTop',
  'pcBottom',
  'midline',
] as const;
export type Landmark = (typeof LANDMARKS)[number];

export const FRAME_IDS = ['earbar', 'ac', 'acpc', 'scan', '112RM-SL', 'F99'] as const;
export type FrameId = (typeof FRAME_IDS)[number];

export const HAZARD_KINDS = ['vessels', 'ventricles', 'other'] as const;

/** A label of the plan's atlas, with those below it, on one side of the midline or on both. */
const structureSchema = z.strictObject({
  label: labelIdSchema,
  side: z.enum(['left', 'right', 'both']),
});
export type Structure = z.infer<typeof structureSchema>;

export const trajectorySchema = z.strictObject({
  id,
  name: z.string(),
  colour: z.string().regex(/^#[0-9a-f]{6}$/),
  targetMm: pointSchema,
  /** What is aimed at. `point` is null once the target has been put elsewhere by hand. */
  structure: structureSchema
    .extend({ point: z.enum(['centre', 'deepest']).nullable() })
    .nullable()
    .default(null),
  /** What stays when the target moves. The angles are those of the ear-bar frame. */
  approach: z.union([z.strictObject({ entryMm: pointSchema }), anglesSchema]),
  probe: probeSchema.prefault({}),
  /** Around the entry. 0 for none. */
  craniotomyDiameterMm: lengthMm.default(0),
  notes: z.string().default(''),
});
export type Trajectory = z.infer<typeof trajectorySchema>;

/** Its axis is a trajectory's line, so it is placed and moved as that is. */
export const chamberSchema = z.strictObject({
  trajectory: id,
  profile: chamberProfileSchema.prefault({}),
  /** Clockwise from above. At 0 the grid's rows count towards anterior. */
  turnDeg: z.number().min(-360).max(360).default(0),
  /** What the holes are to reach. Null takes the trajectory's. */
  structure: structureSchema.nullable().default(null),
});
export type Chamber = z.infer<typeof chamberSchema>;

/** It goes in along the skull's normal. */
export const screwSchema = z.strictObject({
  id,
  name: z.string(),
  atMm: pointSchema,
  diameterMm: lengthMm.default(2),
  /** Of the thread in the bone. */
  lengthMm: lengthMm.default(2),
});
export type Screw = z.infer<typeof screwSchema>;

const hazardSchema = z.strictObject({
  kind: z.enum(HAZARD_KINDS),
  layer: source,
  /** With those below it. */
  label: labelIdSchema,
});
export type Hazard = z.infer<typeof hazardSchema>;

const fiducialSchema = z.strictObject({
  name: z.string(),
  atMm: pointSchema,
  /** What the arm reads with the tip on it. */
  reading: scalesSchema.nullable().default(null),
});
export type Fiducial = z.infer<typeof fiducialSchema>;

export const planSchema = z.strictObject({
  id,
  name: z.string(),
  animal: z.string().default(''),
  /** Counts the edits. */
  version: z.number().int().min(1).default(1),

  scan: source,
  /** The label layer that names the targets and what a probe crosses. */
  atlas: source.nullable().default(null),
  skull: z
    .strictObject({
      outer: source,
      inner: source,
      thickness: source,
      /** The closed border of the bone, and the mask that it was made from. */
      whole: source.nullable().default(null),
      bone: source.nullable().default(null),
      /** It comes from a T1, not from a CT. */
      estimate: z.boolean(),
    })
    .nullable()
    .default(null),
  /** What each label layer and alignment was like when the plan was last brought up to date. */
  basis: z.array(z.strictObject({ source, name: z.string(), mark: z.number() })).default([]),

  landmarks: z.partialRecord(z.enum(LANDMARKS), pointSchema).default({}),
  /** From NMT v2 to the scan, for the frames whose landmarks are not all placed. */
  proposal: z
    .strictObject({ alignment: source.nullable(), rigid: affineSchema, acMm: pointSchema })
    .nullable()
    .default(null),
  /** The published space that the scan itself lies in. */
  space: z.enum(['112RM-SL', 'F99']).nullable().default(null),
  /** For the coordinates that are shown and printed. */
  frame: z.enum(FRAME_IDS).default('earbar'),
  fiducials: z.array(fiducialSchema).default([]),
  /** The arm's angles while the fiducials were touched. */
  touchedAt: anglesSchema.default({ tiltDeg: 0, swivelDeg: 0 }),

  hazards: z.array(hazardSchema).default([]),
  /** The midline sinus is taken to run under the vault's midline, this wide. 0 leaves it out. */
  sinusWidthMm: lengthMm.default(3),
  /** A smaller clearance is warned of. */
  marginMm: lengthMm.default(1),
  arm: armSchema.prefault({}),
  errors: errorsSchema.prefault({}),

  trajectories: z.array(trajectorySchema).default([]),
  chambers: z.array(chamberSchema).default([]),
  screws: z.array(screwSchema).default([]),
});
export type Plan = z.infer<typeof planSchema>;

export const TRAJECTORY_COLOURS = [
  '#ffd866',
  '#6ad1ff',
  '#ff9ad5',
  '#9be564',
  '#ff9f5a',
  '#c3a6ff',
];
