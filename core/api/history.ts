import { z } from 'zod';
import type { Version } from '../history/timeline.ts';

/** The messages of the timeline. */
export const HISTORY_REQUESTS = {
  versions: z.object({}),
};

export interface HistoryResponses {
  versions: Version[];
}
