import { z } from 'zod';
import type { Affine } from '../geometry/affine.ts';
import type { Alignment } from '../project/alignment.ts';
import type { Edit } from '../project/edit.ts';
import type { Layer } from '../project/layer.ts';
import type { Marks } from '../repair/statuses.ts';

const layer = z.number().int();

export const REPAIR_REQUESTS = {
  repairLayers: z.object({
    job: z.string(),
    operation: z.string(),
    parameters: z.record(z.string(), z.json()),
    /** The layer to repair, then those that follow it. */
    layers: z.array(layer).min(1),
    /** The mask to crop to, or the layer whose grid to take. */
    other: layer.optional(),
  }),
};

/** Layers and alignments that are stored as absent, and the edit that puts them in the old ones' place. */
export interface Repaired {
  /** One for each layer that was given. */
  added: Layer[];
  alignments: Alignment[];
  /** Without the changes that make `added` present. */
  edit: Edit;
  /** From the old world to the new, or null if they are one. */
  motion: Affine | null;
  /** What the edit cuts off, takes out or leaves behind. The user is to agree first. */
  costs: string[];
  /** For each layer, what keeps the approvals of structures that are as they were. */
  marks: Marks[];
}

export interface RepairResponses {
  repairLayers: Repaired;
}
