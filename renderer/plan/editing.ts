import { basisOf, labelSources } from '../../core/planning/basis.ts';
import { planSchema, type Chamber, type Plan, type Trajectory } from '../../core/planning/plan.ts';
import { Problem } from '../../core/problem.ts';
import type { PlanChange } from '../../core/project/edit.ts';
import type { Layer } from '../../core/project/layer.ts';
import { commit } from '../project/edits.ts';
import { layers } from '../project/state.ts';
import { labelsOf } from './anatomy.ts';
import { chamber, stored, storedTrajectory } from './state.ts';

/** They sort by age. */
export const newId = (): string => `${Date.now().toString(36)}-${crypto.randomUUID().slice(0, 8)}`;

/** "Screw 3", by the lowest number that is free. */
export function numbered(stem: string, others: readonly { name: string }[]): string {
  let number = 1;
  while (others.some(({ name }) => name === `${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

export function withItem<Item>(
  items: readonly Item[],
  item: Item,
  fields: NoInfer<Partial<Item>>,
): Item[] {
  return items.map((each) => (each === item ? { ...each, ...fields } : each));
}

/**
 * Notes what the plan rests on: the layers that are new to it, and afresh those that `renew` picks.
 * `coming` are the layers that the same edit adds.
 */
export function changeTo(
  before: Plan | null,
  next: Plan,
  renew: (source: number) => boolean = () => false,
  coming: Layer[] = [],
): PlanChange {
  const { data, error } = planSchema.safeParse({ ...next, version: (before?.version ?? 0) + 1 });
  if (!data) throw new Problem(`The plan cannot take that value. ${error.issues[0].message}`);
  const basis = basisOf(
    data,
    { skull: null, labels: labelsOf(labelSources(data), [...layers.value, ...coming]) },
    renew,
  );
  return { kind: 'plan', layer: data.scan, before, after: { ...data, basis } };
}

/** One undo step, or none if nothing changes. */
export function editPlan(
  title: string,
  fields: Partial<Plan>,
  renew?: (source: number) => boolean,
): void {
  const before = stored.value;
  if (!before) return;
  const change = changeTo(before, { ...before, ...fields }, renew);
  const same =
    JSON.stringify({ ...change.after, version: before.version }) === JSON.stringify(before);
  if (!same) commit({ title, changes: [change] });
}

/** The title is the verb, then the chosen trajectory's name. */
export function editTrajectory(verb: string, fields: Partial<Trajectory>): void {
  const [plan, chosen] = [stored.value, storedTrajectory.value];
  if (plan && chosen)
    editPlan(`${verb} ${chosen.name}`, {
      trajectories: withItem(plan.trajectories, chosen, fields),
    });
}

export function editChamber(title: string, fields: Partial<Chamber>): void {
  if (stored.value && chamber.value)
    editPlan(title, { chambers: withItem(stored.value.chambers, chamber.value, fields) });
}
