import type { Action } from '../../common/action.ts';
import { showDialog } from '../../common/dialogs.ts';
import { labelLayer, moment, project, superseded, view } from '../../project/state.ts';
import { compareWithRevision } from '../compare/baseline.ts';
import { tabs } from '../tabs.ts';
import { restore, restoreStructure } from './restoring.ts';
import { currentStep, firstStep, refreshTimeline, showStep } from './timeline.ts';
import { requireSettled, travelTo } from './travelling.ts';
import VersionDialog from './VersionDialog.vue';

const isPast = (): boolean => !!moment.value;
const isWritable = (): boolean => project.value?.readOnly === null && !superseded.value;

async function move(steps: number): Promise<void> {
  tabs.contents = 'History';
  await refreshTimeline();
  await showStep(currentStep.value + steps);
}

export async function nameVersion(revision?: number): Promise<void> {
  await requireSettled();
  await refreshTimeline();
  await showDialog(VersionDialog, { revision: revision ?? currentStep.value });
}

async function compareWithNow(): Promise<void> {
  const revision = moment.value?.revision;
  await travelTo(null);
  view.value.workspace = 'Review';
  if (revision) await compareWithRevision(revision);
}

export const EARLIER: Action = {
  title: 'One step earlier',
  keys: ['['],
  enabled: () => !isPast() || currentStep.value > firstStep.value,
  run: () => move(-1),
};
export const LATER: Action = {
  title: 'One step later',
  keys: [']'],
  enabled: isPast,
  run: () => move(1),
};
export const BACK_TO_NOW: Action = {
  title: 'Back to now',
  keys: ['End'],
  enabled: isPast,
  run: () => travelTo(null),
};
export const NAME_VERSION: Action = {
  title: 'Name this version…',
  enabled: isWritable,
  run: () => nameVersion(),
};
export const COMPARE_WITH_NOW: Action = {
  title: 'Compare with now',
  enabled: isPast,
  run: compareWithNow,
};
export const RESTORE: Action = {
  title: 'Restore this version…',
  enabled: () => isPast() && isWritable(),
  run: () => restore(),
};
export const RESTORE_STRUCTURE: Action = {
  title: 'Restore a structure…',
  enabled: () => isPast() && isWritable() && !!labelLayer.value?.table.labels[0],
  run: restoreStructure,
};

export const HISTORY_ACTIONS: Action[][] = [
  [EARLIER, LATER, BACK_TO_NOW],
  [NAME_VERSION, COMPARE_WITH_NOW],
  [RESTORE, RESTORE_STRUCTURE],
];
