import { z } from 'zod';
import { FRAMES } from '../geometry/frames.ts';
import type { Affine } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';
import type { PointSet } from '../points.ts';
import { outcomeSchema, setupSchema, warpsSchema } from '../project/alignment.ts';
import type { Alignment, Outcome, TemplateLayers, Warps } from '../project/alignment.ts';
import type { Layer } from '../project/layer.ts';
import type { Watcher } from '../transform/registration.ts';

const job = z.string();
const id = z.number().int();
const path = z.string().min(1);
const onto = z.enum(['scan', 'template']);

/** The messages of the Align workspace. */
export const ALIGN_REQUESTS = {
  addTemplate: z.object({
    job,
    path,
    voxelMm: z.number().positive(),
    /** The path is a name in the library. */
    inLibrary: z.boolean().optional(),
  }),
  removeTemplate: z.object({ project: z.string(), name: z.string() }),
  addSecondAnimal: z.object({ job }),
  readLandmarks: z.object({ path, frame: z.enum(FRAMES).optional() }),
  landmarkPose: setupSchema.pick({ landmarks: true, pose: true }),
  register: z.object({ job, title: z.string(), setup: setupSchema }),
  jobStage: z.object({ job }),
  readResult: z.object({ job, path, setup: setupSchema }),
  acceptResult: z.object({ job, outcome: outcomeSchema, warps: warpsSchema, carried: z.array(id) }),
  alignmentWarps: z.object({ alignment: id }),
  carryLayer: z.object({
    job,
    alignment: id,
    onto,
    layer: id,
    /** For images. */
    interpolation: z.enum(['linear', 'cubic']),
    /** For labels: the radius of modal smoothing, or 0. */
    smoothMm: z.number().min(0).max(5),
  }),
  jacobianLayer: z.object({ job, alignment: id, onto }),
  exportAlignment: z.object({ job, alignment: id, path, replace: z.boolean() }),
};

export type Stage = Parameters<Watcher>[0];

/** A result that is not stored. */
export interface Trial {
  outcome: Outcome;
  warps: Warps;
  /** Another program's warped scan, which comes without a transform. */
  image?: { grid: Grid; data: Float32Array; path: string };
}

/** Layers and alignments that are made arrive absent. One edit then makes them present. */
export interface AlignResponses {
  addTemplate: { template: TemplateLayers; notes: string[]; warnings: string[] };
  removeTemplate: void;
  addSecondAnimal: Layer[];
  readLandmarks: PointSet;
  /** The pose that a run from these landmarks starts from. */
  landmarkPose: Affine;
  register: Trial;
  jobStage: Stage | null;
  readResult: Trial & { warnings: string[] };
  acceptResult: { layers: Layer[]; alignment: Alignment };
  alignmentWarps: Warps;
  carryLayer: Layer[];
  jacobianLayer: Layer[];
  exportAlignment: { written: string[] } | { existing: string[] };
}
