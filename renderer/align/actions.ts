import type { Alignment } from '../../core/project/alignment.ts';
import { isBusy } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { editable } from '../project/state.ts';
import { toolActions, VIEW_TOOLS } from '../viewer/tools.ts';
import { accepting, acceptShown } from './accepting.ts';
import { addSecondAnimal, loneDemoHead } from './adding.ts';
import { draft, folder, hasPair } from './draft.ts';
import { mode, MODES, type Mode } from './inspecting.ts';
import { carryWith, chosen, exportAlignment, removeAlignment } from './kept.ts';
import { LANDMARK, loadLandmarks, pendingMm } from './landmarks.ts';
import { NUDGE, resetPose } from './nudging.ts';
import { isKept, results, shown, stepResult } from './results.ts';
import { addForeignResults, cancelRun, runAttempts, runDraft, running } from './running.ts';
import type { Attempt } from './running.ts';
import { addTemplate, removeTemplate } from './templates.ts';
import TryDialog from './TryDialog.vue';

export const ALIGN_TOOLS = [...VIEW_TOOLS, NUDGE, LANDMARK];

const canRun = (): boolean => hasPair.value && !running.value;

export const ADD_TEMPLATE: Action = {
  title: 'Choose a template folder…',
  enabled: () => editable.value,
  run: () => addTemplate(false),
};
export const FROM_LIBRARY: Action = {
  title: 'Choose from the library…',
  enabled: () => editable.value,
  run: () => addTemplate(true),
};
export const REMOVE_TEMPLATE: Action = {
  title: 'Remove the template…',
  enabled: () => editable.value && !!folder.value && !accepting.value,
  run: removeTemplate,
};
export const ADD_ANIMAL: Action = {
  title: 'Try it on a second synthetic animal',
  enabled: () => editable.value && !!loneDemoHead() && !isBusy('Making an animal'),
  run: addSecondAnimal,
};
export const RUN: Action = { title: 'Run', keys: ['Ctrl+Enter'], enabled: canRun, run: runDraft };
export const TRY_SEVERAL: Action = {
  title: 'Try several…',
  enabled: canRun,
  async run() {
    const attempts = await showDialog<Attempt[]>(TryDialog);
    if (attempts) await runAttempts(attempts);
  },
};
export const CANCEL: Action = {
  title: 'Cancel',
  keys: ['Escape'],
  enabled: () => !!running.value || !!pendingMm.value,
  run: () => (running.value ? cancelRun() : (pendingMm.value = null)),
};
export const ADD_RESULT: Action = {
  title: "Add another program's result…",
  enabled: () => hasPair.value,
  run: () => addForeignResults('result'),
};
export const ADD_RESULT_FOLDER: Action = {
  title: 'Add a transform folder…',
  enabled: () => hasPair.value,
  run: () => addForeignResults('resultFolder'),
};
export const ACCEPT: Action = {
  get title() {
    if (shown.value?.image) return 'Keep as a layer';
    if (shown.value && isKept(shown.value)) return 'Accepted';
    return shown.value?.outcome.assessment?.verdict === 'failed' ? 'Accept anyway…' : 'Accept';
  },
  enabled: () =>
    editable.value && canRun() && !accepting.value && !!shown.value && !isKept(shown.value),
  run: acceptShown,
};
export const LOAD_LANDMARKS: Action = {
  title: 'Load landmarks…',
  enabled: () => hasPair.value,
  run: loadLandmarks,
};
export const RESET_POSE: Action = {
  title: 'Reset the pose',
  enabled: () => !!draft.value.pose,
  run: resetPose,
};

function onChosen(title: string, run: (alignment: Alignment) => unknown, edits = true): Action {
  return {
    title,
    enabled: () => !!chosen.value && (!edits || editable.value),
    run: () => chosen.value && run(chosen.value),
  };
}

export const CARRY = onChosen('Carry a layer…', (alignment) => carryWith(alignment, false));
export const JACOBIAN = onChosen('Jacobian layer…', (alignment) => carryWith(alignment, true));
export const EXPORT_TRANSFORM = onChosen('Export the transform…', exportAlignment, false);
export const REMOVE_ALIGNMENT = onChosen('Remove the alignment', removeAlignment);

const hasResults = (): boolean => results.value.length > 0;

export const ALIGN_ACTIONS: Action[][] = [
  [FROM_LIBRARY, ADD_TEMPLATE, REMOVE_TEMPLATE, ADD_ANIMAL],
  [RUN, TRY_SEVERAL, ADD_RESULT, ADD_RESULT_FOLDER, CANCEL, ACCEPT],
  [
    { title: 'Previous result', keys: ['Q'], enabled: hasResults, run: () => stepResult(-1) },
    { title: 'Next result', keys: ['W'], enabled: hasResults, run: () => stepResult(1) },
  ],
  [CARRY, JACOBIAN, EXPORT_TRANSFORM, REMOVE_ALIGNMENT],
];

export const ALIGN_TOOL_ACTIONS: Action[][] = [
  toolActions(ALIGN_TOOLS),
  [RESET_POSE, LOAD_LANDMARKS],
  (Object.keys(MODES) as Mode[]).map((name, n) => ({
    title: `Inspect by ${name.toLowerCase()}`,
    keys: ['EKTDG'[n]],
    checked: () => mode.value === name,
    run: () => (mode.value = name),
  })),
];
