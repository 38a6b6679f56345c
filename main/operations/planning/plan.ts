import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';

export const PLAN_NAME = field(z.string().optional(), {
  label: 'Plan',
  summary: "Which of a project's plans, if it has several.",
});

export const plan = operation({
  id: 'plan',
  title: 'Run a surgical plan',
  summary:
    'Run a surgical plan: a sheet for each trajectory, tables, Slicer markups, solids to print, and a copy that runs again.',
  inputs: { plan: argument('plan', '') },
  outputs: { out: 'folder' },
  parameters: z.object({
    name: PLAN_NAME,
    entries: field(z.boolean().default(false), {
      label: 'Best entries',
      summary: "Also write each trajectory's entry map and its best entries.",
    }),
  }),
  async run({ plan: given }, { name, entries }, context) {
    // The mesh libraries take a while to load, which no other command should wait for.
    const { runPlan } = await import('../../planning/running.ts');
    return runPlan(given.value, { name, entries }, context);
  },
});
