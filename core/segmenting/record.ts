import { z } from 'zod';

export const STAGE_NAMES = [
  ...(['alignment', 't2', 'mask', 'tissue', 'ratio', 'fiveClasses', 'vessels', 'cortex'] as const),
  ...(['thickness', 'atlases', 'surfaces'] as const),
] as const;
export const stageSchema = z.enum(STAGE_NAMES);
export type StageName = z.infer<typeof stageSchema>;

const layer = z.number().int();

export const segmentSetupSchema = z.object({
  scan: layer,
  /** 0 for none. */
  t2: layer,
  /** The template's T1. */
  template: layer,
  /** Of the `segment` operation. */
  parameters: z.record(z.string(), z.json()),
});
export type SegmentSetup = z.infer<typeof segmentSetupSchema>;

/** What a layer or a surface that a segmentation made says of itself. It never changes. */
export const segmentRecordSchema = z.object({
  setup: segmentSetupSchema,
  stage: stageSchema,
  /** Which of the stage's results it is, or an atlas's name. */
  result: z.string(),
  /** Of its voxels as they were computed. Another mark means that it has been edited. */
  mark: z.number(),
  /** What its stage ran on, from `basisOf`. */
  basis: z.string(),
  /** The stage's, which only its first result keeps. */
  warnings: z.array(z.string()),
  figures: z.record(z.string(), z.number()),
});
export type SegmentRecord = z.infer<typeof segmentRecordSchema>;

/** What becomes of the edits to a result that is made again. */
export const editChoiceSchema = z.enum(['carry', 'keep', 'discard']);
export type EditChoice = z.infer<typeof editChoiceSchema>;
