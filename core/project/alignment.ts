import { z } from 'zod';
import { voxelCount } from '../geometry/grid.ts';
import { MEASURES, type Quality } from '../quality/names.ts';
import { METRICS, REGISTRATION_TYPES, type Assessment } from '../transform/registration.ts';
import type { Space } from '../transform/transform.ts';
import type { ImageLayer, Layer } from './layer.ts';

const point = z.tuple([z.number(), z.number(), z.number()]);
export const affineSchema = z.array(z.number()).length(16);
/** A layer's id, or 0 for none. */
const layer = z.number().int().default(0);
const lengthMm = z.number().positive().optional();

/** All that a registration is run from. The scan is moving, and the template fixed. */
export const setupSchema = z.object({
  scan: layer,
  /** Which of the scan's volumes. */
  frame: z.number().int().min(0).default(0),
  template: layer,
  scanMask: layer,
  templateMask: layer,
  /** Further pairs of images, such as the scan's T2 and the template's. */
  channels: z.array(z.object({ scan: layer, template: layer })).default([]),
  settings: z
    .object({
      type: z.enum(REGISTRATION_TYPES).default('nonlinear'),
      metric: z.enum(METRICS).default('auto'),
      finest: lengthMm,
      smoothing: lengthMm,
      window: lengthMm,
    })
    .prefault({}),
  startFrom: z.enum(['search', 'pose', 'landmarks']).default('search'),
  /** Set by hand, from the template's space to the scan's. */
  pose: affineSchema.nullable().default(null),
  landmarks: z
    .array(
      z.object({
        name: z.string(),
        description: z.string().optional(),
        movingMm: point,
        fixedMm: point,
      }),
    )
    .default([]),
});
export type Setup = z.infer<typeof setupSchema>;

const assessmentSchema = z.looseObject({
  verdict: z.enum(['good', 'doubtful', 'failed']),
  reasons: z.array(z.string()),
});
const scored = z.looseObject({ score: z.number() });
const qualitySchema = scored.extend({ measures: z.record(z.enum(MEASURES), scored) });

/** A result without its warps, which are large. */
export const outcomeSchema = z.object({
  /** The settings, or the file that another program wrote. */
  title: z.string(),
  setup: setupSchema,
  affine: affineSchema,
  rigid: affineSchema,
  /** Null for another program's result. */
  assessment: z.custom<Assessment>((value) => assessmentSchema.safeParse(value).success).nullable(),
  /** What the engine found in the images, and chose for them. */
  found: z.record(z.string(), z.json()),
  quality: z.custom<Quality>((value) => qualitySchema.safeParse(value).success),
});
export type Outcome = z.infer<typeof outcomeSchema>;

const warpSchema = z
  .object({
    grid: z.object({ dims: point, affine: affineSchema }),
    shiftsMm: z.custom<Float32Array>((value) => value instanceof Float32Array),
  })
  .refine(({ grid, shiftsMm }) => shiftsMm.length === 3 * voxelCount(grid));
export const warpsSchema = z.object({ forward: warpSchema, inverse: warpSchema }).nullable();
export type Warps = z.infer<typeof warpsSchema>;

/** An accepted result, as the project keeps it. */
export interface Alignment extends Outcome {
  id: number;
  names: { scan: string; template: string };
  fixed: Space;
  moving: Space;
  /** The Earbar that made it. */
  version: string;
}

/** A template folder's copy in a project. Its layers stay out of the layer list. */
export interface TemplateLayers {
  name: string;
  /** The T1, and a T2 if it has one. */
  images: ImageLayer[];
  /** What can be carried to a scan. The first is the brain mask. */
  companions: Layer[];
}
