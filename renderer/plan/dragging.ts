import type { Vec3 } from '../../core/geometry/affine.ts';
import { across, dot, lengthOf, minus, stepped, times } from '../../core/geometry/vectors.ts';
import { alongRay, type Ray } from '../../core/mesh/ray.ts';
import { treeOf } from '../../core/mesh/tree.ts';
import { anglesIn, lineOf } from '../../core/planning/line.ts';
import type { Plan, Trajectory } from '../../core/planning/plan.ts';
import { stepping, stroking } from '../project/edits.ts';
import { editable } from '../project/state.ts';
import type { Gesture, Spot } from '../viewer/tools.ts';
import { newTrajectory, withTarget } from './aiming.ts';
import { skull } from './anatomy.ts';
import { editPlan, withItem } from './editing.ts';
import { shownReadouts } from './results.ts';
import { draft, settings, stored, storedTrajectory } from './state.ts';

const GRAB_PIXELS = 10;
/** Farther from the plane of the pointer than any head reaches. */
const EYE_MM = 1000;

type Move = (spot: Spot) => Partial<Trajectory>;

/** The draft follows the pointer, and the release makes one undo step. */
function dragging(verb: string, plan: Plan, held: Trajectory, move: Move): Gesture | undefined {
  if (!editable.value || stepping.value) return undefined;
  [stroking.value, settings.value.trajectory] = [true, held.id];
  return {
    move: (spot) =>
      void (draft.value = { ...plan, trajectories: withItem(plan.trajectories, held, move(spot)) }),
    end() {
      const trajectories = draft.value?.trajectories;
      [stroking.value, draft.value] = [false, null];
      if (trajectories) editPlan(`${verb} ${held.name}`, { trajectories });
    },
  };
}

function firstOnSkull(ray: Ray): Vec3 | undefined {
  const hit = skull.value && treeOf(skull.value.outer).first(ray);
  return hit ? alongRay(ray, hit.distanceMm) : undefined;
}

/** Where the line of sight first meets the outer skull. */
function onSkull({ worldMm, towards }: Pick<Spot, 'worldMm' | 'towards'>): Vec3 | undefined {
  return firstOnSkull({ fromMm: stepped(worldMm, towards, EYE_MM), way: times(towards, -1) });
}

/** Turns the line through a point. A held entry goes to where the line meets the skull. */
export function through(plan: Plan, held: Trajectory, pointMm: Vec3): Partial<Trajectory> {
  const line = lineOf(plan, { ...held, approach: { entryMm: pointMm } });
  if (!('entryMm' in held.approach)) return { approach: anglesIn(plan, line) };
  return {
    approach: { entryMm: firstOnSkull({ fromMm: line.targetMm, way: line.out }) ?? pointMm },
  };
}

/** Without a trajectory, it starts one. */
export function placeTarget(start: Spot): Gesture | undefined {
  if (!stored.value) return undefined;
  const [known, { trajectories }] = [storedTrajectory.value, stored.value];
  const held = known ?? newTrajectory(stored.value, start.worldMm);
  const plan = { ...stored.value, trajectories: known ? trajectories : [held] };
  const verb = known ? 'Move the target of' : 'Add';
  return dragging(verb, plan, held, ({ worldMm }) => withTarget(held, worldMm));
}

export function placeEntry(start: Spot, inScene: boolean): Gesture | undefined {
  const [plan, held] = [stored.value, storedTrajectory.value];
  let lastMm = inScene ? onSkull(start) : start.worldMm;
  if (!plan || !held || !lastMm) return undefined;
  return dragging('Move the entry of', plan, held, (spot) => {
    lastMm = (inScene ? onSkull(spot) : spot.worldMm) ?? lastMm ?? spot.worldMm;
    return through(plan, { ...held, approach: { entryMm: lastMm } }, lastMm);
  });
}

/** Takes the target, the entry or the shaft that is seen under the pointer. The chosen trajectory comes first. */
export function grab(start: Spot, inScene: boolean): Gesture | undefined {
  const [plan, { towards }] = [stored.value, start];
  const seen = (atMm: Vec3): Vec3 =>
    times(across(minus(atMm, start.worldMm), towards), 1 / start.pixelMm);
  const moved = (atMm: Vec3, spot: Spot): Vec3 => stepped(atMm, minus(spot.worldMm, start.worldMm));
  /** A press that does not move changes nothing. */
  const once =
    (move: Move): Move =>
    (spot) =>
      spot.x === start.x && spot.y === start.y ? {} : move(spot);
  for (const { item, result } of plan ? shownReadouts.value.toReversed() : []) {
    const [target, entry] = [seen(item.targetMm), seen(result.startMm)];
    const shaft = minus(entry, target);
    const share = Math.max(0, Math.min(1, -dot(target, shaft) / dot(shaft, shaft) || 0));
    if (!plan || lengthOf(stepped(target, shaft, share)) > GRAB_PIXELS) continue;
    const aim: Move = (spot) => withTarget(item, moved(item.targetMm, spot));
    const turn: Move = (spot) => {
      const worldMm = moved(result.startMm, spot);
      const facing = inScene && dot(result.line.out, towards) > 0;
      return through(plan, item, (facing && onSkull({ worldMm, towards })) || worldMm);
    };
    const shift: Move = (spot) => ({
      ...aim(spot),
      ...through(plan, { ...item, ...aim(spot) }, moved(result.startMm, spot)),
    });
    // Seen end on, a slice is for the target and the 3D view for the entry.
    const [atTarget, atEntry] = [target, entry].map((each) => lengthOf(each) <= GRAB_PIXELS);
    if (atEntry && (inScene || !atTarget))
      return dragging('Move the entry of', plan, item, once(turn));
    return dragging(
      atTarget ? 'Move the target of' : 'Shift',
      plan,
      item,
      once(atTarget ? aim : shift),
    );
  }
  return undefined;
}
