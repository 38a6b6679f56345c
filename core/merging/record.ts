import { z } from 'zod';
import { labelIdSchema } from '../labels/table.ts';

export const MERGE_OPERATION = 'project.merge';

/** What the journal keeps of a merge, so that the next one starts where it ended. */
export const mergeRecordSchema = z.object({
  /** The other copy's file name. */
  source: z.string(),
  /** Its last journal row, and that row's hash. */
  revision: z.number().int(),
  row: z.string(),
  layers: z.array(
    z.object({
      mine: z.number().int(),
      theirs: z.number().int(),
      swaps: z.array(z.tuple([labelIdSchema, labelIdSchema])),
    }),
  ),
});
export type MergeRecord = z.infer<typeof mergeRecordSchema>;
export type MergedPair = MergeRecord['layers'][number];
