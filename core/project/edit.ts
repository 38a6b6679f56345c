import { z } from 'zod';
import { invertPatch } from '../labels/patch.ts';
import { labelsById, labelSchema, mergeLabels } from '../labels/table.ts';
import type { Label, LabelTable } from '../labels/table.ts';
import { planSchema, type Plan } from '../planning/plan.ts';
import { sourceFileSchema } from '../provenance/record.ts';

const layer = z.number().int();
const patch = z.custom<Uint32Array>((value) => value instanceof Uint32Array && !(value.length % 4));

/** Every change carries what it replaced, so it can be checked against the project and undone. */
export const changeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('voxels'), layer, patch }),
  z.object({
    kind: z.literal('labels'),
    layer,
    before: z.array(labelSchema),
    after: z.array(labelSchema),
  }),
  // Shapes and overlays come and go as layers do.
  z.object({ kind: z.literal('presence'), layer, present: z.boolean() }),
  // The layer is the scan that was aligned.
  z.object({
    kind: z.literal('alignment'),
    layer,
    alignment: z.number().int(),
    present: z.boolean(),
  }),
  // The layer is the plan's scan. Null stands for a plan that is not there.
  z.object({
    kind: z.literal('plan'),
    layer,
    before: planSchema.nullable(),
    after: planSchema.nullable(),
  }),
]);
export type Change = z.infer<typeof changeSchema>;
export type PlanChange = Extract<Change, { kind: 'plan' }>;
export type LabelsChange = Extract<Change, { kind: 'labels' }>;

/** The ids of layers, shapes and overlays, by the input that they fed. */
const inputsSchema = z.record(z.string(), z.array(layer));
export type Inputs = z.infer<typeof inputsSchema>;

export const provenanceSchema = z.object({
  operation: z.string(),
  parameters: z.record(z.string(), z.json()),
  version: z.string(),
  inputs: inputsSchema.optional(),
  /** In place of `inputs`, by a result's id, where each result had its own. */
  inputsOf: z.record(z.string(), inputsSchema).optional(),
  alignments: z.array(z.number().int()).optional(),
  /** In place of the operation and the alignments, by a result's id, where each took its own way. */
  stepsOf: z
    .record(
      z.string(),
      z.object({
        alignments: z.array(z.number().int()),
        operations: z.array(
          z.object({ operation: z.string(), parameters: z.record(z.string(), z.json()) }),
        ),
      }),
    )
    .optional(),
  files: z.array(sourceFileSchema).optional(),
});
export type Provenance = z.infer<typeof provenanceSchema>;

/** One undo step. */
export const editSchema = z.object({
  title: z.string(),
  changes: z.array(changeSchema).min(1),
  provenance: provenanceSchema.optional(),
});
export type Edit = z.infer<typeof editSchema>;

export interface History {
  /** The journal row of the last edit, undo or redo. */
  revision: number;
  /** The titles of the edits that undo and redo would act on. */
  undo: string | null;
  redo: string | null;
}

export function invertChanges(changes: readonly Change[]): Change[] {
  return changes.toReversed().map((change) => {
    if (change.kind === 'voxels') return { ...change, patch: invertPatch(change.patch) };
    if ('present' in change) return { ...change, present: !change.present };
    return { ...change, before: change.after, after: change.before } as Change;
  });
}

export function changeTable(table: LabelTable, { before, after }: LabelsChange): LabelTable {
  const removed = new Set(before.map(({ id }) => id));
  const labels = table.labels.filter(({ id }) => !removed.has(id));
  return mergeLabels({ ...table, labels }, after);
}

/** The change from one table to another, or none if they hold the same labels. */
export function tableChanges(layer: number, from: LabelTable, to: LabelTable): LabelsChange[] {
  const only = (table: LabelTable, other: LabelTable): Label[] => {
    const byId = labelsById(other);
    const fields = labelSchema.keyof().options;
    return table.labels.filter((label) => fields.some((f) => label[f] !== byId.get(label.id)?.[f]));
  };
  const [before, after] = [only(from, to), only(to, from)];
  return before.length + after.length > 0 ? [{ kind: 'labels', layer, before, after }] : [];
}

/** Plans stay in the order of their ids. */
export function changePlans(plans: readonly Plan[], { before, after }: PlanChange): Plan[] {
  const others = plans.filter(({ id }) => id !== before?.id);
  return [...others, ...(after ? [after] : [])].sort((a, b) => (a.id < b.id ? -1 : 1));
}
