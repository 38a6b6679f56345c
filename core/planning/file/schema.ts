import { z } from 'zod';
import { oneOf } from '../../formats/typed-json.ts';
import { labelIdSchema } from '../../labels/table.ts';
import { chamberSchema, FRAME_IDS, HAZARD_KINDS, LANDMARKS, planSchema } from '../plan.ts';
import { screwSchema, trajectorySchema } from '../plan.ts';
import { anglesSchema, chamberProfileSchema, pointSchema, scalesSchema } from '../profiles.ts';

// A plan as a person writes it, with files and names in the place of ids. Docs: docs/plan-files.md.

const has = (value: unknown, ...keys: string[]): boolean =>
  typeof value === 'object' && value !== null && keys.some((key) => key in value);

const file = z.string().min(1);
/** A list is x, y and z in the scan. Without `dv`, a place lies on top of the skull. */
const inFrame = scalesSchema.partial({ dv: true }).extend({ frame: z.enum(FRAME_IDS).optional() });
const place = oneOf((value) => (Array.isArray(value) ? pointSchema : inFrame));
export type Place = z.output<typeof place>;

/** A name, an abbreviation or an id. */
const structure = oneOf((value) => (typeof value === 'number' ? labelIdSchema : z.string().min(1)));
const side = z.enum(['left', 'right', 'both']);

const inStructure = z
  .strictObject({
    structure,
    side,
    point: z.enum(['centre', 'deepest']).optional(),
    at: place.optional(),
  })
  .refine(({ point, at }) => !point || !at, 'Give "point" or "at", and not both.');

const chamber = chamberProfileSchema
  .extend({
    turnDeg: chamberSchema.shape.turnDeg,
    structure: structure.optional(),
    side: side.optional(),
  })
  .refine((each) => !each.structure === !each.side, 'Give "structure" and "side" together.');

const trajectory = trajectorySchema
  .pick({ probe: true, craniotomyDiameterMm: true, notes: true })
  .extend({
    name: z.string().optional(),
    colour: trajectorySchema.shape.colour.optional(),
    target: oneOf((value) => (has(value, 'structure', 'side') ? inStructure : place)),
    entry: oneOf((value) => (typeof value === 'string' ? z.literal('best') : place)).optional(),
    ...anglesSchema.partial().shape,
    chamber: chamber.optional(),
  })
  .refine(
    ({ entry, tiltDeg, swivelDeg }) => !entry || (tiltDeg ?? swivelDeg) === undefined,
    'Give "entry" or the two angles, and not both.',
  )
  .refine(
    ({ tiltDeg, swivelDeg }) => (tiltDeg ? swivelDeg !== undefined : tiltDeg === 0 || !swivelDeg),
    'Give "tiltDeg" and "swivelDeg" together. The swivel says where the top leans to: 0 is anterior, 90 right and 270 left.',
  );
export type WrittenTrajectory = z.output<typeof trajectory>;

const labelFile = z.strictObject({
  file,
  table: file.optional(),
  level: z.number().int().min(1).optional(),
});
export type LabelFile = z.output<typeof labelFile>;

const SKULLS = {
  ct: z.strictObject({
    ct: file,
    /** It lies on the scan already, and is not registered to it. */
    aligned: z.boolean().default(false),
    threshold: z.number().optional(),
    smoothing: z.number().int().min(0).max(200).optional(),
  }),
  estimate: z.strictObject({ brainMask: file }),
  files: z.strictObject({
    outer: file,
    inner: file,
    thickness: file,
    whole: file.optional(),
    bone: file.optional(),
    estimate: z.boolean().optional(),
  }),
};
const noSkull = z.never('Give "ct", or "brainMask", or "outer", "inner" and "thickness".');

const row = z.tuple([z.number(), z.number(), z.number(), z.number()]);
/** What an alignment has proposed: the rigid rows from NMT v2 to the scan, and the AC in the scan. */
const proposal = z.strictObject({ rigid: z.tuple([row, row, row]), ac: pointSchema });
const landmarks = z.strictObject(
  Object.fromEntries(LANDMARKS.map((name) => [name, pointSchema.optional()])),
);

export const planFileSchema = planSchema
  .pick({ animal: true, version: true, space: true, touchedAt: true })
  .extend(planSchema.pick({ sinusWidthMm: true, marginMm: true, arm: true, errors: true }).shape)
  .extend({
    name: z.string().optional(),
    /** Why it was stale when it was exported, which it stays until this is deleted. */
    stale: z.array(z.string()).default([]),
    /** They go onto every sheet. */
    warnings: z.array(z.string()).default([]),
    scan: file,
    sidesChecked: z.boolean().default(false),
    atlas: oneOf((value) => (typeof value === 'string' ? file : labelFile)).optional(),
    skull: oneOf((value) => {
      if (has(value, 'outer', 'inner', 'thickness')) return SKULLS.files;
      return has(value, 'ct') ? SKULLS.ct : has(value, 'brainMask') ? SKULLS.estimate : noSkull;
    }).optional(),
    hazards: z
      .array(
        labelFile
          .partial({ file: true })
          .extend({ structure: structure.optional(), kind: z.enum(HAZARD_KINDS).optional() })
          .refine((each) => each.file ?? each.structure, 'Give "file", "structure" or both.'),
      )
      .optional(),
    alignment: oneOf((value) =>
      typeof value === 'string' ? file : proposal.nullable(),
    ).optional(),
    landmarks: oneOf((value) => (typeof value === 'string' ? file : landmarks)).optional(),
    frame: z.enum(FRAME_IDS).optional(),
    trajectories: z.array(trajectory).default([]),
    screws: z
      .array(
        screwSchema
          .pick({ diameterMm: true, lengthMm: true })
          .extend({ name: z.string().optional(), at: place }),
      )
      .default([]),
    fiducials: z
      .array(z.strictObject({ name: z.string(), at: place, reading: scalesSchema.optional() }))
      .default([]),
  });
export type PlanFile = z.output<typeof planFileSchema>;
