import { z } from 'zod';
import type { Terms } from '../review-file/about.ts';
import { choiceSchema, type Kind } from '../review-file/choice.ts';
import type { Responses } from './contract.ts';

const wish = z.object({ job: z.string(), choice: choiceSchema });

export const REVIEW_FILE_REQUESTS = {
  measureReview: wish,
  exportReview: wish.extend({
    /** The layers and overlays whose terms of use the sender has just accepted. */
    accepted: z.array(z.number().int()),
    path: z.string().min(1),
    replace: z.boolean(),
  }),
};

export interface ReviewSize {
  /** Of the whole file. */
  bytes: number;
  /** What each layer, surface and plan adds, with its checks, its sheets and its earlier version. */
  items: { kind: Kind; id: number | string; name: string; bytes: number; terms: Terms[] }[];
  /** The names of the images whose values are rounded. */
  rounded: string[];
}

export interface ReviewFileResponses {
  measureReview: ReviewSize;
  exportReview: Responses['exportLayer'];
}
