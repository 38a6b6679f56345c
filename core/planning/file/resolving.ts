import type { Vec3 } from '../../geometry/affine.ts';
import { about, Problem } from '../../problem.ts';
import { entryMap } from '../entry-map.ts';
import { TRAJECTORY_COLOURS, type Chamber, type Plan, type Structure } from '../plan.ts';
import type { Trajectory } from '../plan.ts';
import type { Anatomy, LabelSource } from '../readouts.ts';
import { targetIn } from '../targets.ts';
import { labelCalled } from './naming.ts';
import { worldOf } from './places.ts';
import type { PlanFile, WrittenTrajectory } from './schema.ts';

/** Puts the field's place in the file in front of a failure. */
export function inField<Value>(field: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof Problem ? about(field, error) : error;
  }
}

export function atlasIn(plan: Plan, { labels }: Anatomy): LabelSource {
  const atlas = labels.get(plan.atlas ?? 0);
  if (atlas) return atlas;
  throw new Problem('It names a structure, and the plan has no atlas.', 'Give an "atlas".');
}

function aimOf(
  plan: Plan,
  anatomy: Anatomy,
  target: WrittenTrajectory['target'],
): Pick<Trajectory, 'targetMm' | 'structure'> {
  if (!('structure' in target)) return { targetMm: worldOf(plan, target), structure: null };
  const [atlas, { side, at, point = 'centre' }] = [atlasIn(plan, anatomy), target];
  const structure: Structure = { label: labelCalled(atlas, target.structure), side };
  const targetMm = at ? worldOf(plan, at) : targetIn(plan, atlas, structure, point);
  return { targetMm, structure: { ...structure, point: at ? null : point } };
}

const idOf = (n: number): string => String(n + 1);

function trajectoryOf(
  plan: Plan,
  anatomy: Anatomy,
  each: WrittenTrajectory,
  n: number,
): Trajectory {
  const { name, colour, entry, tiltDeg = 0, swivelDeg = 0, probe, craniotomyDiameterMm } = each;
  const approach =
    entry && entry !== 'best'
      ? inField(`trajectories[${n}].entry`, () => ({
          entryMm: worldOf(plan, entry, anatomy.skull),
        }))
      : { tiltDeg, swivelDeg };
  return {
    ...{ id: idOf(n), name: name ?? `Trajectory ${n + 1}`, notes: each.notes },
    colour: colour ?? TRAJECTORY_COLOURS[n % TRAJECTORY_COLOURS.length],
    ...inField(`trajectories[${n}].target`, () => aimOf(plan, anatomy, each.target)),
    ...{ approach, probe, craniotomyDiameterMm },
  };
}

function chamberOn(plan: Plan, anatomy: Anatomy, each: WrittenTrajectory, n: number): Chamber[] {
  if (!each.chamber) return [];
  const { turnDeg, structure: name, side, ...profile } = each.chamber;
  const structure = inField(`trajectories[${n}].chamber`, () =>
    name && side ? { label: labelCalled(atlasIn(plan, anatomy), name), side } : null,
  );
  return [{ trajectory: idOf(n), profile, turnDeg, structure }];
}

function bestEntry(plan: Plan, anatomy: Anatomy, trajectory: Trajectory): Vec3 {
  if (!anatomy.skull) throw new Problem('The best entry lies on a skull.', 'Give a "skull".');
  const [best] = entryMap(plan, anatomy, trajectory).best;
  if (best) return best.entryMm;
  throw new Problem('No entry is clear and within reach.', 'Give an entry or two angles.');
}

/** Adds what a file places to a plan that has its frames. Best entries are found last, in order. */
export function resolved(start: Plan, anatomy: Anatomy, file: PlanFile): Plan {
  const onSkull = (field: string, { at }: { at: PlanFile['screws'][0]['at'] }): Vec3 =>
    inField(`${field}.at`, () => worldOf(start, at, anatomy.skull));
  const plan: Plan = {
    ...start,
    screws: file.screws.map((each, n) => ({
      ...{ id: idOf(n), name: each.name ?? idOf(n), atMm: onSkull(`screws[${n}]`, each) },
      ...{ diameterMm: each.diameterMm, lengthMm: each.lengthMm },
    })),
    fiducials: file.fiducials.map((each, n) => ({
      name: each.name,
      atMm: onSkull(`fiducials[${n}]`, each),
      reading: each.reading ?? null,
    })),
  };
  const all = file.trajectories.map((each, n) => trajectoryOf(plan, anatomy, each, n));
  const open = new Set(all.filter((_, n) => file.trajectories[n].entry === 'best'));
  for (const [n, each] of all.entries()) {
    if (!open.delete(each)) continue;
    const placed = { ...plan, trajectories: all.filter((other) => !open.has(other)) };
    const entryMm = inField(`trajectories[${n}].entry`, () => bestEntry(placed, anatomy, each));
    all[n] = { ...each, approach: { entryMm } };
  }
  const chambers = file.trajectories.flatMap((each, n) => chamberOn(plan, anatomy, each, n));
  return { ...plan, trajectories: all, chambers };
}
