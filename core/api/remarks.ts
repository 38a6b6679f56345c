import { z } from 'zod';
import { remarksSchema, type Remark } from '../review/remark.ts';

/** The messages for threads and statuses. */
export const REMARK_REQUESTS = {
  remarks: z.object({}),
  /** An event whose id is known is passed over. One without an author gets the project's usual one. */
  addRemarks: z.object({ project: z.string(), events: remarksSchema }),
};

export interface RemarkResponses {
  /** In the order in which they were added. */
  remarks: Remark[];
  addRemarks: void;
}
