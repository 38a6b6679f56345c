import { z } from 'zod';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { labelIdSchema, labelsById, type LabelTable } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { field } from './operation.ts';

/** The two parameters that every label edit has. */
export const LABEL_FIELDS = {
  labels: field(z.array(labelIdSchema).default([]), {
    label: 'Labels',
    whenEmpty: 'All',
    summary: 'Only these labels and those below them. Without any, all labels.',
  }),
  protect: field(z.array(labelIdSchema).default([]), {
    label: 'Protect',
    whenEmpty: 'If locked',
    summary: 'These labels and those below them neither lose nor gain a voxel.',
  }),
};

/** The ids and their descendants. A mistyped id must not pass for a protected one. */
export function expandIds(table: LabelTable, ids: readonly number[]): Set<number> {
  const byId = labelsById(table);
  const unknown = ids.find((id) => !byId.has(id));
  if (unknown === undefined) return withDescendants(table, ids);
  throw new Problem(`There is no label ${unknown}.`, '"earbar labels stats" lists the ids.');
}
