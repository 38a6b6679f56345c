import type { PlanResponses } from '../../core/api/planning.ts';
import { Problem } from '../../core/problem.ts';
import type { Handlers } from './handlers.ts';

function notYet(): never {
  throw new Problem('Plans cannot be exported yet.');
}

export const PLAN_HANDLERS: Pick<Handlers, keyof PlanResponses> = {
  planSheet: notYet,
  exportPlan: notYet,
};
