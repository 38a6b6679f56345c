import { z } from 'zod';

/** A file as it was when it was read. It holds no path, so it can go wherever its layer does. */
export const sourceFileSchema = z.object({
  name: z.string(),
  /** Both are null if the Earbar that read it took no note of them. */
  bytes: z.number().nullable(),
  sha256: z
    .string()
    .regex(/^[\da-f]{64}$/)
    .nullable(),
});
export type SourceFile = z.infer<typeof sourceFileSchema>;

/** Milliseconds since 1970, within what a Date can hold. */
const time = z.number().min(0).max(8.64e15).catch(0);

export const stepSchema = z.object({
  operation: z.string(),
  title: z.string(),
  parameters: z.record(z.string(), z.json()),
  /** Null if they were not recorded. */
  inputs: z.array(z.object({ role: z.string(), id: z.number(), name: z.string() })).nullable(),
  files: z.array(sourceFileSchema),
  version: z.string(),
  author: z.string(),
  time,
});
export type Step = z.infer<typeof stepSchema>;

export const handEditsSchema = z.object({
  author: z.string(),
  tool: z.string(),
  /** Empty if the Earbar that made them took no note of it. */
  version: z.string().default(''),
  edits: z.number(),
  first: time,
  last: time,
});
export type HandEdits = z.infer<typeof handEditsSchema>;

/** What is known of one layer, shape or overlay. */
export const recordSchema = z.object({
  id: z.number(),
  name: z.string(),
  /** It was read, or made by its first steps, or begun from no file. An older project may not say. */
  origin: z.enum(['files', 'operation', 'blank', 'unknown']),
  /** Where its first file lay. Empty if that is not known, or is left out. */
  path: z.string(),
  files: z.array(sourceFileSchema),
  steps: z.array(stepSchema),
  handEdits: z.array(handEditsSchema),
});
export type LayerRecord = z.infer<typeof recordSchema>;

export interface WordedStep extends Step {
  /** Such as "radius 0.5 mm". */
  settings: string[];
  /** Such as "Reveley et al., 2017". */
  citations: string[];
}

export interface WordedRecord extends LayerRecord {
  steps: WordedStep[];
}

export interface Methods {
  methods: string;
  references: string[];
}

export interface LayerProvenance extends Methods {
  /** The layer itself, then all that it was made from, each as it was when it was last used. */
  layers: WordedRecord[];
}

/** Adds up the edits of each author with each tool and Earbar, the most first. */
export function sumHandEdits(parts: readonly HandEdits[]): HandEdits[] {
  const sums = new Map<string, HandEdits>();
  for (const part of parts) {
    const key = JSON.stringify([part.author, part.tool, part.version]);
    const { edits, first, last } = sums.get(key) ?? { ...part, edits: 0 };
    sums.set(key, {
      ...part,
      edits: edits + part.edits,
      first: Math.min(first, part.first),
      last: Math.max(last, part.last),
    });
  }
  return [...sums.values()].sort((a, b) => b.edits - a.edits || a.first - b.first);
}

/** A name too, as a copy without history may give a dropped layer's id to a new one. */
export const keyOf = ({ id, name }: { id: number; name: string }): string => `${id} ${name}`;

/** A layer keeps this among its warnings, so that the loss outlives the recovery's report. */
export const VOXELS_LOST =
  'Some of its voxels were lost when the project was recovered from a damaged file.';
