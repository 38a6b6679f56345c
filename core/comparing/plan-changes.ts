import { distance, type Vec3 } from '../geometry/affine.ts';
import type { Plan, Trajectory } from '../planning/plan.ts';
import { rounded } from '../wording.ts';

export interface PlanDifference {
  plan: string;
  /** Null for the plan as a whole. */
  trajectory: string | null;
  change: 'added' | 'removed' | 'changed';
  text: string;
  targetMm: Vec3 | null;
}

type Words<T> = Record<keyof T, string | null>;

/** Null for what is reported on its own, or is no change to the surgeon. */
const PLAN_WORDS: Words<Plan> = {
  id: null,
  version: null,
  basis: null,
  trajectories: null,
  name: 'name',
  animal: 'animal',
  scan: 'scan',
  atlas: 'atlas',
  skull: 'skull',
  landmarks: 'landmarks',
  proposal: 'frame',
  space: 'frame',
  frame: 'frame',
  fiducials: 'fiducials',
  touchedAt: 'fiducials',
  hazards: 'hazards',
  sinusWidthMm: 'hazards',
  marginMm: 'margin',
  arm: 'arm',
  errors: 'expected errors',
  chambers: 'chambers',
  screws: 'screws',
};

const TRAJECTORY_WORDS: Words<Trajectory> = {
  id: null,
  targetMm: null,
  approach: null,
  name: 'name',
  colour: 'colour',
  structure: 'target structure',
  probe: 'probe',
  craniotomyDiameterMm: 'craniotomy',
  notes: 'notes',
};

function changedParts<T>(words: Words<T>, a: T, b: T): string[] {
  const parts = (Object.keys(words) as (keyof T)[])
    .filter((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]))
    .flatMap((key): string | [] => words[key] ?? []);
  return parts.length > 0 ? [`Changed: ${[...new Set(parts)].join(', ')}.`] : [];
}

function moved(what: string, from: Vec3, to: Vec3): string[] {
  const mm = distance(from, to);
  return mm > 0 ? [`${what} moved ${mm < 0.01 ? 'under 0.01' : rounded(mm, 2)} mm.`] : [];
}

function turned({ approach: a }: Trajectory, { approach: b }: Trajectory): string[] {
  if ('entryMm' in a && 'entryMm' in b) return moved('Entry', a.entryMm, b.entryMm);
  const [from, to] = [a, b].map((each) =>
    'entryMm' in each
      ? 'a fixed entry'
      : `tilt ${rounded(each.tiltDeg)}°, swivel ${rounded(each.swivelDeg)}°`,
  );
  return from === to ? [] : [`From ${from} to ${to}.`];
}

/** By id, and by name what two projects have made separately. */
function paired<T extends { id: string; name: string }>(
  before: readonly T[],
  after: readonly T[],
): { was?: T; is?: T; either: T }[] {
  const spare = before.filter(({ id }) => !after.some((each) => each.id === id));
  const pairs = after.map((is) => {
    const same = before.find(({ id }) => id === is.id);
    const namesake = same ? -1 : spare.findIndex(({ name }) => name === is.name);
    return { was: namesake < 0 ? same : spare.splice(namesake, 1)[0], is, either: is };
  });
  return [...pairs, ...spare.map((was) => ({ was, either: was }))];
}

function outcome<T>(
  { was, is }: { was?: T; is?: T },
  describe: (was: T, is: T) => string[],
): Pick<PlanDifference, 'change' | 'text'>[] {
  if (!was) return [{ change: 'added', text: 'Added.' }];
  if (!is) return [{ change: 'removed', text: 'Removed.' }];
  const text = describe(was, is).join(' ');
  return text ? [{ change: 'changed', text }] : [];
}

export function planDifferences(before: readonly Plan[], after: readonly Plan[]): PlanDifference[] {
  return paired(before, after).flatMap((plans) => {
    const plan = plans.either.name;
    const whole = outcome(plans, (a, b) => changedParts(PLAN_WORDS, a, b));
    const parts = paired(plans.was?.trajectories ?? [], plans.is?.trajectories ?? []).flatMap(
      (pair) =>
        outcome(pair, (a, b) => [
          ...moved('Target', a.targetMm, b.targetMm),
          ...turned(a, b),
          ...changedParts(TRAJECTORY_WORDS, a, b),
        ]).map((each) => ({
          plan,
          trajectory: pair.either.name,
          ...each,
          targetMm: pair.either.targetMm,
        })),
    );
    return [
      ...whole.map((each) => ({ plan, trajectory: null, ...each, targetMm: null })),
      ...parts,
    ];
  });
}
