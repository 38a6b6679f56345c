import { z } from 'zod';
import type { Patch } from '../labels/patch.ts';
import type { Alignment } from '../project/alignment.ts';
import type { Chunk } from '../project/chunks.ts';
import { editChoiceSchema, segmentSetupSchema, stageSchema } from '../segmenting/record.ts';
import type { RegionMeasures } from '../segmenting/regions.ts';
import type { Responses } from './contract.ts';
import type { SurfaceProposal } from './surfaces.ts';

const onScan = z.object({
  job: z.string(),
  setup: segmentSetupSchema,
  /** An accepted one of the scan to the template, or 0. */
  alignment: z.number().int(),
});

export const SEGMENT_REQUESTS = {
  segment: onScan.extend({
    /** Those to run. The others' layers are taken as they are. */
    stages: z.array(stageSchema).min(1),
    /** By layer. Edits that are not spoken of are carried over. */
    edits: z.record(z.string(), editChoiceSchema),
  }),
  surveySegmentation: onScan,
  exportQcPage: z.object({ html: z.string(), path: z.string().min(1), replace: z.boolean() }),
};

/** All is stored as absent, and each layer as it was computed. */
export interface Segmented extends Omit<SurfaceProposal, 'report'> {
  /** By new layer: the hand edits that it takes over, and that the later stages have run on. */
  patches: Record<number, Patch>;
  alignment: Alignment | null;
  /** Why the last stages did not run. */
  failure: string | null;
}

/** Of the layers as they are now. */
export interface Survey {
  regions: RegionMeasures[];
  /** On the scan's grid: 1 on the animal's right, whatever the header says. */
  sides: Chunk[];
  /** The QC page. */
  html: string;
}

export interface SegmentResponses {
  segment: Segmented;
  surveySegmentation: Survey;
  exportQcPage: Responses['exportLayer'];
}
