import { z } from 'zod';
import type { MergedPair } from '../merging/record.ts';
import type { Plan } from '../planning/plan.ts';
import type { Chunk } from '../project/chunks.ts';
import type { LabelLayer } from '../project/layer.ts';
import type { Remark } from '../review/remark.ts';

export interface StoredLabels {
  layer: LabelLayer;
  chunks: Chunk[];
}

/** The labels and plans of a project at one moment: all that a comparison needs. */
export interface Baseline {
  title: string;
  layers: StoredLabels[];
  plans: Plan[];
}

/** All that a merge needs of another copy. */
export interface OtherCopy extends Baseline {
  /** Its last journal row, and that row's hash. */
  revision: number;
  row: string;
  /** Since when changes count, in words. Null without a common past. */
  since: string | null;
  /** What each pair of layers was then, before the swaps. */
  bases: (MergedPair & { base: StoredLabels })[];
  /** What it has that no merge brings along. */
  unmerged: string[];
  /** Those that this project lacks. */
  remarks: Remark[];
}

const path = z.string().min(1);

export const COMPARE_REQUESTS = {
  /** A moment of the open project, or another project, which is only read. */
  baseline: z.union([z.object({ revision: z.number().int().min(0) }), z.object({ path })]),
  otherCopy: z.object({ path }),
};

export interface CompareResponses {
  baseline: Baseline;
  otherCopy: OtherCopy;
}
