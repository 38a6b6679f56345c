import { z } from 'zod';
import { field } from '../api/fields.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { labelIdSchema, labelsById, type LabelTable } from '../labels/table.ts';
import { Problem } from '../problem.ts';

/** The app fills these from its locks and its paint-over rule. */
export const RULE_FIELDS = {
  protect: field(z.array(labelIdSchema).default([]), {
    label: 'Protect',
    whenEmpty: 'If locked',
    summary: 'These labels and those below them neither lose nor gain a voxel.',
  }),
  over: field(
    z
      .string()
      .regex(/^(all|empty|[1-9]\d*)$/, 'expected all, empty or an id')
      .default('all'),
    {
      label: 'Paint over',
      summary: 'What a label may take voxels from: all (the default), empty, or one id.',
    },
  ),
};

/** The parameters that an edit of many labels has. */
export const LABEL_FIELDS = {
  labels: field(z.array(labelIdSchema).default([]), {
    label: 'Labels',
    whenEmpty: 'All',
    summary: 'Only these labels and those below them. Without any, all labels.',
  }),
  ...RULE_FIELDS,
};

/** The app asks before it sets this. */
export const RESAMPLE_FIELD = {
  resample: field(z.boolean().default(false), {
    label: 'Resample',
    summary: 'Resample the volumes that lie on another grid than the first.',
  }),
};

export const MIDLINE_FIELD = {
  midline: field(z.number().default(0), {
    label: 'Midline',
    summary: 'The x of the plane between the hemispheres.',
    unit: 'mm',
    advanced: true,
  }),
};

/** The ids and their descendants. A mistyped id must not pass for a protected one. */
export function expandIds(table: LabelTable, ids: readonly number[]): Set<number> {
  const byId = labelsById(table);
  const unknown = ids.find((id) => !byId.has(id));
  if (unknown === undefined) return withDescendants(table, ids);
  throw new Problem(`There is no label ${unknown}.`, '"earbar labels stats" lists the ids.');
}

export const TOLERANCE_FIELD = {
  tolerance: field(z.number().min(0).max(100).default(6), {
    label: 'Tolerance',
    summary: 'How far each image may differ from its value at the start, in percent of its range.',
    unit: '%',
  }),
};

export const REFILL_FIELD = {
  refill: field(z.boolean().default(false), {
    label: 'Refill from the neighbours',
    summary: 'Give removed voxels to the labels that they touch, and do not leave them empty.',
  }),
};
