import { z } from 'zod';
import type { LayerProvenance } from '../provenance/record.ts';

export const PROVENANCE_REQUESTS = {
  /** Also for a shape or an overlay. */
  provenance: z.object({ layer: z.number().int() }),
};

export interface ProvenanceResponses {
  provenance: LayerProvenance;
}
