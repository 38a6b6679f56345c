import { z } from 'zod';
import type { LabelEntry } from '../formats/tables/entries.ts';
import type { LayerProvenance, SourceFile } from '../provenance/record.ts';
import { detailsSchema } from '../release/details.ts';

const layer = z.number().int();
const path = z.string().min(1);

export const PROVENANCE_REQUESTS = {
  /** Also for a shape or an overlay. */
  provenance: z.object({ layer }),
  /** As `readTable`, for an edit that is to say which file it came from. */
  readSourceTable: z.object({
    path,
    /** Of a file that was dropped on a browser. */
    bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array).optional(),
  }),
  release: z.object({
    job: z.string(),
    layers: z.array(layer),
    details: detailsSchema,
    path,
    replace: z.boolean(),
  }),
};

export interface ProvenanceResponses {
  provenance: LayerProvenance;
  readSourceTable: { entries: LabelEntry[]; files: SourceFile[]; warnings: string[] };
  release: { written: string[]; warnings: string[] } | { existing: string[] };
}
