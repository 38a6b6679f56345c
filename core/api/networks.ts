import { z } from 'zod';
import type { Proposal } from './contract.ts';

export const NETWORK_REQUESTS = {
  runNetworks: z.object({
    job: z.string(),
    scan: z.number().int(),
    models: z.array(z.string().min(1)).min(1),
    parameters: z.record(z.string(), z.json()),
    /** What to add besides the mask: "candidates", "probability" or both. */
    extras: z.array(z.string()),
  }),
};

export interface NetworkResponses {
  runNetworks: Proposal;
}
