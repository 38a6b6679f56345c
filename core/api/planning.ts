import { z } from 'zod';
import { pointSchema } from '../planning/profiles.ts';
import type { Responses } from './contract.ts';

/** What a plan can be exported as, with the file dialog that asks for its path. */
export const PLAN_EXPORTS = {
  sheet: { purpose: 'sheet', ending: '_sheet.html' },
  markups: { purpose: 'markups', ending: '.mrk.json' },
  table: { purpose: 'csv', ending: '_trajectories.csv' },
  depths: { purpose: 'csv', ending: '_depths.csv' },
  grid: { purpose: 'csv', ending: '_grid.csv' },
  chamber: { purpose: 'solid', ending: '_chamber.stl' },
  skull: { purpose: 'solid', ending: '_skull.stl' },
  patch: { purpose: 'solid', ending: '_patch.stl' },
  folder: { purpose: 'planFolder', ending: '_plan' },
} as const;
export type PlanExport = keyof typeof PLAN_EXPORTS;

/** `plan` and `trajectory` are ids. Without a trajectory, all are meant. */
const part = z.object({ job: z.string(), plan: z.string(), trajectory: z.string().optional() });

/** The messages of the Plan workspace. */
export const PLAN_REQUESTS = {
  planSheet: part,
  exportPlan: part.extend({
    what: z.enum(Object.keys(PLAN_EXPORTS) as PlanExport[]),
    path: z.string().min(1),
    replace: z.boolean(),
    /** Of a patch. Without them it lies around the trajectory's entry. */
    centreMm: pointSchema.optional(),
    radiusMm: z.number().positive().max(200).optional(),
  }),
};

export interface PlanResponses {
  /** A whole document, with one page for each trajectory. */
  planSheet: { html: string };
  exportPlan: Responses['exportLayer'];
}
