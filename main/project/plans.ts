import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { planSchema, type Plan } from '../../core/planning/plan.ts';
import type { PlanChange } from '../../core/project/edit.ts';
import { sql } from './statements.ts';
import { checkedJson } from './untrusted.ts';

/** As it is stored and read again, which loses the sign of a zero and fills in later defaults. */
const asStored = (plan: Plan): Plan => planSchema.parse(JSON.parse(JSON.stringify(plan)));

export function readPlans(db: Database): Plan[] {
  const rows = sql<[], string>(db, 'SELECT description FROM plans ORDER BY id').pluck().all();
  return rows.map((json) => checkedJson(planSchema, json, 'A plan'));
}

/** False if what it replaces is not what is stored. */
export function replacePlan(db: Database, { before, after }: PlanChange): boolean {
  const id = (before ?? after)?.id;
  const stored = readPlans(db).find((plan) => plan.id === id) ?? null;
  if (!isDeepStrictEqual(stored, before && asStored(before)) || (after && after.id !== id))
    return false;
  if (after) sql(db, 'INSERT OR REPLACE INTO plans VALUES (?, ?)').run(id, JSON.stringify(after));
  else sql(db, 'DELETE FROM plans WHERE id = ?').run(id ?? '');
  return true;
}
