import { z } from 'zod';
import type { Report } from './operation.ts';

const path = z.string().min(1);

export const BATCH_REQUESTS = {
  runBatch: z.object({
    job: z.string(),
    operation: z.enum(['segment', 'align']),
    /** Scans, lists of them and BIDS folders. */
    scans: z.array(path).min(1),
    /** A name in the library, or a folder. */
    template: path,
    folder: path,
    parameters: z.record(z.string(), z.json()),
  }),
};

export interface BatchResponses {
  /** Scans that failed are in the report. `page` is the path of the index. */
  runBatch: { report: Report; page: string };
}
