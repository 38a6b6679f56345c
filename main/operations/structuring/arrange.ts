import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { expandIds, RULE_FIELDS } from '../../../core/curation/fields.ts';
import { groupLabels, moveLabels, partFrom, ungroup } from '../../../core/hierarchy/arranging.ts';
import type { Arrangement, Tree } from '../../../core/hierarchy/arranging.ts';
import { mergeRegions } from '../../../core/hierarchy/merging.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { censusOf } from '../../../core/labels/census.ts';
import { applyPatch, changedVoxels, type Patch } from '../../../core/labels/patch.ts';
import { labelIdSchema, MOST_LEVELS } from '../../../core/labels/table.ts';
import { operation, type Operation } from '../operation.ts';

/** The app makes the same edits from its label tree, so these have no form. */
function arranging<Shape extends z.ZodRawShape>(
  words: Pick<Operation, 'id' | 'title' | 'summary'>,
  fields: Shape,
  arrange: (
    tree: Tree & Atlas,
    values: z.output<z.ZodObject<Shape>>,
  ) => Arrangement & { patch?: Patch },
): Operation {
  return operation({
    ...words,
    inputs: { in: 'labels' },
    outputs: { in: 'labels' },
    parameters: z.object({ ...fields, protect: RULE_FIELDS.protect }),
    run({ in: atlas }, given) {
      const values = given as z.output<z.ZodObject<Shape>> & { protect: number[] };
      const { grid, header, ids } = atlas;
      const protectedIds = expandIds(atlas.table, values.protect);
      const tree = { ...atlas, census: censusOf(grid, ids), protectedIds };
      const { title, id, table, lines, patch = new Uint32Array() } = arrange(tree, values);
      return {
        outputs: { in: { grid, header, table, ids: applyPatch(ids.slice(), patch) } },
        data: { id, levels: table.levels, changedVoxels: changedVoxels(patch) },
        report: { lines: [`${title}.`, ...lines], warnings: [] },
      };
    },
  });
}

const labelsField = (summary: string): { labels: z.ZodArray<typeof labelIdSchema> } => ({
  labels: field(z.array(labelIdSchema).min(1), { label: 'The number of labels', summary }),
});
const GROUP_FIELD = {
  label: field(labelIdSchema, { label: 'Label', type: 'id', summary: "The group's id." }),
};

export const labelsMove = arranging(
  { id: 'labels.move', title: 'Move', summary: 'Move labels with their parts into another group.' },
  {
    ...labelsField('The labels to move.'),
    into: field(labelIdSchema.optional(), {
      label: 'Into',
      type: 'id',
      summary: 'The group. Without it, they go to the top level.',
    }),
  },
  (tree, { labels, into = 0 }) => moveLabels(tree, labels, into),
);

export const labelsGroup = arranging(
  { id: 'labels.group', title: 'Group', summary: 'Put labels into a new group.' },
  {
    ...labelsField('The parts of the group.'),
    name: field(z.string().trim().default(''), { label: 'Name', summary: "The group's name." }),
  },
  (tree, { labels, name }) => groupLabels(tree, labels, name),
);

export const labelsUngroup = arranging(
  { id: 'labels.ungroup', title: 'Ungroup', summary: "Put a group's parts in its place." },
  GROUP_FIELD,
  (tree, { label }) => ungroup(tree, label),
);

export const labelsDivide = arranging(
  {
    id: 'labels.divide',
    title: 'Divide',
    summary: 'Set the level at which a group gives way to its parts.',
  },
  {
    ...GROUP_FIELD,
    from: field(z.number().int().min(2).max(MOST_LEVELS), {
      label: 'The level',
      summary: 'The first level that shows the parts.',
    }),
  },
  (tree, { label, from }) => partFrom(tree, label, from),
);

export const labelsMerge = arranging(
  { id: 'labels.merge', title: 'Merge', summary: 'Make one region of labels and all their parts.' },
  labelsField('Several labels, or one group. The first gives its id, name and place.'),
  (tree, { labels }) => mergeRegions(tree, labels),
);
