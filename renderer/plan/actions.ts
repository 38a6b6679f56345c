import type { Plan, Trajectory } from '../../core/planning/plan.ts';
import { PLAN_STEPS } from '../../core/project/plan-view.ts';
import { leaveFor } from '../align/entering.ts';
import { isBusy } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { editable, layers, selectLayer, view, viewOf } from '../project/state.ts';
import { cursorMm, zoomToFit } from '../viewer/navigation.ts';
import { resetOrbit, STANDARD_VIEWS } from '../viewer/orbit.ts';
import { tool, toolActions } from '../viewer/tools.ts';
import {
  addTrajectory,
  choose,
  copyTrajectory,
  deleteTrajectory,
  moveTarget,
  showTarget,
  snapToArm,
} from './aiming.ts';
import { skull, staleReasons } from './anatomy.ts';
import { through } from './dragging.ts';
import { editTrajectory } from './editing.ts';
import { exportPlan, showSheet } from './exporting.ts';
import { rebuildSkull, showHealth, SKULL_JOB } from './making.ts';
import { copyPlan, deletePlan, editDetails, newPlan, updatePlan } from './plans.ts';
import { proposeFrame } from './proposing.ts';
import { readout } from './results.ts';
import { settings, stored, storedTrajectory } from './state.ts';
import { DRAG, PLAN_TOOLS } from './tools.ts';

const ALONG_ZOOM = 2;

const canEdit = (): boolean => editable.value;
const always = (): boolean => true;

function onPlan(title: string, run: (plan: Plan) => unknown, can = canEdit): Action {
  return {
    title,
    needsApp: can !== always,
    enabled: () => !!stored.value && can(),
    run: () => stored.value && run(stored.value),
  };
}

function onTrajectory(
  title: string,
  run: (plan: Plan, chosen: Trajectory) => unknown,
  can = canEdit,
): Action {
  const chosen = storedTrajectory;
  const action = onPlan(title, (plan) => chosen.value && run(plan, chosen.value), can);
  return { ...action, enabled: () => !!chosen.value && can() };
}

function editBone(plan: Plan): void {
  const mask = layers.value.find(({ id }) => id === plan.skull?.bone);
  if (!mask) return;
  viewOf(mask).visible = true;
  selectLayer(mask);
  leaveFor('Curate');
}

function stepTrajectory({ trajectories }: Plan, chosen: Trajectory): void {
  choose(trajectories[(trajectories.indexOf(chosen) + 1) % trajectories.length]);
}

function toggleAlong(): void {
  settings.value.along = !settings.value.along;
  if (settings.value.along) view.value.zoom = Math.max(view.value.zoom, ALONG_ZOOM);
  else zoomToFit();
  showTarget();
}

const hasMask = (): boolean =>
  canEdit() &&
  !isBusy(SKULL_JOB) &&
  layers.value.some(({ id }) => id === stored.value?.skull?.bone);

export const NEW_PLAN: Action = {
  title: 'New plan…',
  needsApp: true,
  enabled: () => canEdit() && layers.value.length > 0,
  run: newPlan,
};
export const PLAN_DETAILS = onPlan('Name, animal and atlas…', editDetails);
export const UPDATE_PLAN = onPlan(
  'Update the plan',
  updatePlan,
  () => canEdit() && staleReasons.value.length > 0,
);
export const EDIT_BONE = onPlan('Edit the bone mask', editBone, hasMask);
export const REBUILD = onPlan('Rebuild the skull', rebuildSkull, hasMask);
export const HEALTH = onPlan('Mesh health', showHealth, () => !!skull.value);
export const PROPOSE = onPlan('Propose the frames from NMT v2', proposeFrame);
export const SHEET = { ...onTrajectory('Sheet…', showSheet, always), keys: ['Ctrl+P'] };
export const EXPORT = { ...onPlan('Export…', exportPlan, always), needsApp: true };

export const ADD_TRAJECTORY = {
  ...onPlan('New trajectory', (plan) => (addTrajectory(plan), (tool.value = DRAG))),
  keys: ['N'],
};
export const COPY_TRAJECTORY = onTrajectory('Copy the trajectory', copyTrajectory);
export const DELETE_TRAJECTORY = onTrajectory('Delete the trajectory', deleteTrajectory);
export const TARGET_HERE = {
  ...onTrajectory('Target at the cursor', () => moveTarget(cursorMm.value)),
  keys: ['T'],
};
export const ENTRY_HERE = {
  ...onTrajectory('Enter through the cursor', (plan, chosen) => {
    const entryMm = cursorMm.value;
    editTrajectory(
      'Move the entry of',
      through(plan, { ...chosen, approach: { entryMm } }, entryMm),
    );
  }),
  keys: ['E'],
};
export const SNAP = onTrajectory(
  "Round to the arm's angles",
  snapToArm,
  () => canEdit() && !!readout.value?.readings,
);
export const ALONG: Action = {
  ...onTrajectory("In-line and probe's-eye views", toggleAlong, always),
  keys: ['A'],
  checked: () => settings.value.along,
};
export const RESET_VIEW: Action = { title: 'Reset the 3D view', run: () => resetOrbit() };

export const PLAN_MENUS: Record<string, Action[][]> = {
  Plan: [
    [
      NEW_PLAN,
      PLAN_DETAILS,
      onPlan('Copy the plan', copyPlan),
      onPlan('Delete the plan', deletePlan),
      UPDATE_PLAN,
    ],
    PLAN_STEPS.map((step) => ({
      ...onPlan(`${step} step`, () => (settings.value.step = step), always),
      needsApp: true,
      checked: () => settings.value.step === step,
    })),
    [EDIT_BONE, REBUILD, HEALTH, PROPOSE],
    [SHEET, EXPORT],
  ],
  Trajectory: [
    [ADD_TRAJECTORY, COPY_TRAJECTORY, DELETE_TRAJECTORY],
    [TARGET_HERE, ENTRY_HERE, SNAP],
    [
      { ...onTrajectory('Go to the target', showTarget, always), keys: ['J'] },
      { ...onTrajectory('Next trajectory', stepTrajectory, always), keys: ['W'] },
      ALONG,
    ],
  ],
  Tools: [
    toolActions(PLAN_TOOLS),
    [
      ...Object.entries(STANDARD_VIEWS).map(([name, angles]) => ({
        title: `From the ${name.toLowerCase()}`,
        run: () => resetOrbit(angles),
      })),
      RESET_VIEW,
    ],
  ],
};
