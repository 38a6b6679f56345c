import type { Vec3 } from '../../core/geometry/affine.ts';
import { midpoint } from '../../core/geometry/vectors.ts';
import { anglesIn, lineOf } from '../../core/planning/line.ts';
import { TRAJECTORY_COLOURS, trajectorySchema } from '../../core/planning/plan.ts';
import type { Plan, Structure, Trajectory } from '../../core/planning/plan.ts';
import { targetIn } from '../../core/planning/targets.ts';
import { view } from '../project/state.ts';
import { cursorMm, goTo } from '../viewer/navigation.ts';
import { atlas } from './anatomy.ts';
import { editPlan, editTrajectory, newId, numbered } from './editing.ts';
import { readout } from './results.ts';
import { settings, stored, trajectory } from './state.ts';

/** Upright, in the colour that is least used. */
export function newTrajectory({ trajectories }: Plan, targetMm: Vec3): Trajectory {
  const uses = (colour: string): number => trajectories.filter((t) => t.colour === colour).length;
  return trajectorySchema.parse({
    ...{ id: newId(), name: numbered('Trajectory', trajectories), targetMm },
    colour: TRAJECTORY_COLOURS.toSorted((a, b) => uses(a) - uses(b))[0],
    approach: { tiltDeg: 0, swivelDeg: 0 },
    probe: trajectories.at(-1)?.probe,
  });
}

export function showTarget(): void {
  if (!trajectory.value) return;
  const { targetMm } = trajectory.value;
  goTo(targetMm);
  if (settings.value.along)
    view.value.centreMm = midpoint(targetMm, readout.value?.startMm ?? targetMm);
}

export function choose({ id }: Trajectory): void {
  settings.value.trajectory = id;
  showTarget();
}

export function addTrajectory(plan: Plan, added = newTrajectory(plan, cursorMm.value)): void {
  editPlan(`Add ${added.name}`, { trajectories: [...plan.trajectories, added] });
  Object.assign(settings.value, { trajectory: added.id, step: 'Path' });
}

export function copyTrajectory(plan: Plan, chosen: Trajectory): void {
  const { id, name, colour } = newTrajectory(plan, chosen.targetMm);
  addTrajectory(plan, { ...chosen, id, name, colour });
}

export function deleteTrajectory({ trajectories, chambers }: Plan, { id, name }: Trajectory): void {
  editPlan(`Delete ${name}`, {
    trajectories: trajectories.filter((each) => each.id !== id),
    chambers: chambers.filter((each) => each.trajectory !== id),
  });
}

/** The structure stays as the goal, so that leaving it is warned of. */
export function withTarget({ structure }: Trajectory, targetMm: Vec3): Partial<Trajectory> {
  return { targetMm, structure: structure && { ...structure, point: null } };
}

export function moveTarget(targetMm: Vec3): void {
  if (trajectory.value)
    editTrajectory('Move the target of', withTarget(trajectory.value, targetMm));
}

export function aimAt(structure: Structure | null, point: 'centre' | 'deepest'): void {
  const [plan, labels] = [stored.value, atlas.value];
  if (!plan || !labels || !structure)
    return editTrajectory('Clear the goal of', { structure: null });
  const targetMm = targetIn(plan, labels, structure, point);
  editTrajectory('Aim', { targetMm, structure: { ...structure, point } });
  showTarget();
}

/** The same line, held by its entry or by its angles. */
export function holdBy(kind: 'entry' | 'angles'): void {
  const [plan, chosen, entryMm] = [stored.value, trajectory.value, readout.value?.startMm];
  if (!plan || !chosen || !entryMm) return;
  const approach = kind === 'entry' ? { entryMm } : anglesIn(plan, lineOf(plan, chosen));
  editTrajectory(`Hold the ${kind} of`, { approach });
}

/** Turns the line about its target to the angles that the arm can be set to. */
export function snapToArm(): void {
  const [plan, line] = [stored.value, readout.value?.readings?.line];
  if (plan && line) editTrajectory('Round the angles of', { approach: anglesIn(plan, line) });
}
