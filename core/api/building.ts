import { z } from 'zod';
import type { Thumbnails } from '../building/viewing.ts';
import type { LabelEntry } from '../formats/tables/entries.ts';
import type { Chunk } from '../project/chunks.ts';
import type { Layer } from '../project/layer.ts';
import type { Proposal } from './contract.ts';

const job = z.string();
const files = z.object({ job, folder: z.string().min(1), colours: z.string().min(1) });

export const BUILD_REQUESTS = {
  surveySections: files,
  stackSections: files.extend({ parameters: z.record(z.string(), z.json()) }),
  /** Stores the layer that the last operation held back, as absent. */
  keepHeld: z.object({ job }),
};

/** What is known of sections before the user has said how they lie. */
export interface Survey {
  /** In order. */
  names: string[];
  /** In pixels. */
  size: [number, number];
  thumbnails: Thumbnails;
  entries: LabelEntry[];
}

/** A new label layer that is shown first, and stored only if it is wanted. */
export interface Held extends Pick<Extract<Layer, { kind: 'labels' }>, 'grid' | 'table'> {
  job: string;
  chunks: Chunk[];
}

export interface BuildResponses {
  surveySections: Survey;
  stackSections: Proposal;
  keepHeld: Layer[];
}
