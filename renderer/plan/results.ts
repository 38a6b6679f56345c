import { computed } from 'vue';
import { assess } from '../../core/planning/assess.ts';
import { chanceOf } from '../../core/planning/chance.ts';
import { chamberOf } from '../../core/planning/hardware/chamber.ts';
import { craniotomyOf } from '../../core/planning/hardware/craniotomy.ts';
import { screwOf } from '../../core/planning/hardware/screw.ts';
import { sinusOf } from '../../core/planning/hazards.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Anatomy } from '../../core/planning/readouts.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { anatomy, loading, skull } from './anatomy.ts';
import { draft, stored, storedTrajectory, trajectory } from './state.ts';

/** A result with its warnings, or none with the reason as the one warning. */
export interface Outcome<Item, Result> {
  item: Item;
  result: Result | null;
  warnings: string[];
}

function outcomesOf<Item, Result extends object>(
  items: (plan: Plan) => Item[],
  compute: (plan: Plan, anatomy: Anatomy, item: Item) => Result & { warnings?: string[] },
): Outcome<Item, Result>[] {
  const plan = stored.value;
  if (!plan || loading.value) return [];
  return items(plan).map((item) => {
    try {
      const result = compute(plan, anatomy.value, item);
      return { item, result, warnings: result.warnings ?? [] };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return { item, result: null, warnings: [messageOf(error)] };
    }
  });
}

// All but `readout` and `shownReadouts` are of the stored plan, so a drag pays for one readout alone.

export const readouts = computed(() => outcomesOf((plan) => plan.trajectories, assess));
export const chambers = computed(() => outcomesOf((plan) => plan.chambers, chamberOf));
export const screws = computed(() => outcomesOf((plan) => plan.screws, screwOf));
export const craniotomies = computed(() =>
  outcomesOf((plan) => plan.trajectories.filter((t) => t.craniotomyDiameterMm > 0), craniotomyOf),
);
export const chance = computed(() =>
  outcomesOf(() => (storedTrajectory.value ? [storedTrajectory.value] : []), chanceOf).at(0),
);
export const sinusMm = computed(() =>
  stored.value && skull.value ? sinusOf(stored.value, skull.value) : [],
);

export const readout = computed(() => {
  const chosen = trajectory.value;
  if (draft.value && chosen) return assess(draft.value, anatomy.value, chosen);
  return readouts.value.find(({ item }) => item === chosen)?.result ?? null;
});

/** Every trajectory, the chosen one last and as it is being dragged. */
export const shownReadouts = computed(() => {
  const chosen = trajectory.value;
  const others = readouts.value.filter(({ item }) => item.id !== chosen?.id);
  return [...others, { item: chosen, result: readout.value }].flatMap(({ item, result }) =>
    item && result ? { item, result } : [],
  );
});
