import { z } from 'zod';
import type { Plan } from '../planning/plan.ts';
import type { Chunk } from '../project/chunks.ts';
import type { LabelLayer } from '../project/layer.ts';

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

const path = z.string().min(1);

export const COMPARE_REQUESTS = {
  /** A moment of the open project, or another project, which is only read. */
  baseline: z.union([z.object({ revision: z.number().int().min(0) }), z.object({ path })]),
};

export interface CompareResponses {
  baseline: Baseline;
}
