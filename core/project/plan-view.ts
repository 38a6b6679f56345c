import { z } from 'zod';
import { anglesSchema, pointSchema } from '../planning/profiles.ts';
import { ENTRY_MEASURES } from '../planning/readouts.ts';

export const PLAN_STEPS = ['Skull', 'Frame', 'Path', 'Hardware', 'Day'] as const;

/** What the Plan workspace shows. */
export const planViewSchema = z.object({
  plan: z.string().default(''),
  trajectory: z.string().default(''),
  step: z.enum(PLAN_STEPS).default('Skull'),
  /** The slices follow the probe. */
  along: z.boolean().default(false),
  surface: z.enum(['outer', 'whole', 'inner']).default('outer'),
  opacity: z.number().min(0).max(1).default(0.45),
  colours: z.enum(['plain', 'thickness', ...ENTRY_MEASURES]).default('plain'),
  /** The top of the thickness's colour bar. */
  thickestMm: z.number().positive().default(5),
  /** The layer whose outline stands for the brain: 0 for none, and null for the likeliest. */
  brain: z.number().int().nullable().default(null),
  hazards: z.boolean().default(true),
  ellipsoid: z.boolean().default(true),
  /** A plane through a point. The angles are its normal's, on whose side the skull is cut away. */
  section: anglesSchema.extend({ atMm: pointSchema }).nullable().default(null),
});
export type PlanView = z.infer<typeof planViewSchema>;
