import { nextTick } from 'vue';
import type { Group, OperationInfo } from '../../core/api/operation.ts';
import type { Label } from '../../core/labels/table.ts';
import { toggle, type Action } from '../common/action.ts';
import { activeLabel, editable, labelLayer } from '../project/state.ts';
import { pickLabel } from '../viewer/probe.ts';
import { toolActions, VIEW_TOOLS } from '../viewer/tools.ts';
import { ADAPTIVE_BRUSH, BRUSH, brush, ERASER, resizeBrush } from './brush.ts';
import { COPY_ACTIONS, FILL, TRACE } from './filling.ts';
import { showFindings } from './checking/running.ts';
import { regionsShown } from './hierarchy/level.ts';
import { activate, addLabel, children, deleteLabel, flags, jumpTo } from './labels.ts';
import { startRenaming, toggleFlag } from './labels.ts';
import { labelOperations } from './form.ts';
import { isComplete } from './parameters.ts';
import { ANGLE, DROP_MEASURE, RULER } from './measuring.ts';
import { chosenId, previewOperation } from './operation.ts';
import { LASSO, OUTLINE_ACTIONS, POLYGON, SCISSORS } from './outlining.ts';
import { applyPreview, discardPreview, preview } from './preview.ts';
import { painting, setMirroring } from './rules.ts';

export const TOOLS = [
  ...VIEW_TOOLS,
  BRUSH,
  ERASER,
  ADAPTIVE_BRUSH,
  POLYGON,
  LASSO,
  FILL,
  TRACE,
  SCISSORS,
  RULER,
  ANGLE,
];

const hasLabels = (): boolean => !!labelLayer.value;

function onActive(run: (label: Label) => unknown, edits = false): Pick<Action, 'enabled' | 'run'> {
  return {
    enabled: () => !!activeLabel.value && (!edits || editable.value),
    run: () => activeLabel.value && run(activeLabel.value),
  };
}

function flagAction(title: string, key: string, flag: 'hidden' | 'locked'): Action {
  const checked = (): boolean => flags[flag].value.has(activeLabel.value?.id ?? 0);
  return { title, keys: [key], checked, ...onActive(({ id }) => toggleFlag(flag, id)) };
}

function stepLabel(steps: number): void {
  const regions = regionsShown.value;
  const at = regions.findIndex(({ id }) => id === activeLabel.value?.id);
  activate(regions.at((Math.max(at, -Math.max(0, steps)) + steps) % regions.length)?.id ?? 0);
}

async function searchLabels(): Promise<void> {
  showFindings.value = false;
  await nextTick();
  document.getElementById('label-search')?.focus();
}

export const ADD_LABEL: Action = {
  title: 'Add label',
  keys: ['N'],
  enabled: () => hasLabels() && editable.value,
  run: () => addLabel(),
};
export const ADD_PART: Action = {
  title: 'Add a label inside this group',
  ...onActive(addLabel),
  enabled: () => editable.value && !!activeLabel.value && children.value.has(activeLabel.value.id),
};
export const DELETE_LABEL: Action = {
  title: 'Delete label',
  keys: ['Delete'],
  ...onActive(deleteLabel, true),
};
export const JUMP_TO_LABEL: Action = { title: 'Jump to label', keys: ['J'], ...onActive(jumpTo) };

export const LABEL_ACTIONS: Action[][] = [
  [
    {
      title: 'Search labels',
      keys: ['Ctrl+F'],
      enabled: hasLabels,
      run: searchLabels,
    },
    {
      title: 'Pick label at pointer',
      keys: ['K'],
      enabled: hasLabels,
      run: pickLabel,
    },
    { title: 'Previous label', keys: ['Q', '<'], enabled: hasLabels, run: () => stepLabel(-1) },
    { title: 'Next label', keys: ['W', '>'], enabled: hasLabels, run: () => stepLabel(1) },
    JUMP_TO_LABEL,
  ],
  [
    ADD_LABEL,
    ADD_PART,
    { title: 'Rename label', keys: ['F2'], ...onActive(startRenaming, true) },
    flagAction('Hide label', 'H', 'hidden'),
    flagAction('Lock label', 'L', 'locked'),
    DELETE_LABEL,
  ],
];

export const APPLY_PREVIEW: Action = {
  title: 'Apply the preview',
  keys: ['Ctrl+Enter'],
  enabled: () => editable.value && !!preview.value?.result,
  run: applyPreview,
};

const PREVIEW_ACTIONS: Action[] = [
  APPLY_PREVIEW,
  {
    title: 'Discard the preview',
    keys: ['Escape'],
    enabled: () => !!preview.value,
    run: discardPreview,
  },
];

/** Escape ends the first of these that is under way. */
export const EDIT_ACTIONS: Action[][] = [
  [...OUTLINE_ACTIONS, DROP_MEASURE],
  COPY_ACTIONS,
  PREVIEW_ACTIONS,
];

/** Choosing one opens its form, and runs it unless it first needs more to be chosen there. */
export function operationActions(groups: readonly Group[]): Action[][] {
  const actionOf = (info: OperationInfo): Action => ({
    title: `${info.title}…`,
    enabled: hasLabels,
    async run() {
      chosenId.value = info.id;
      await nextTick();
      if (isComplete(info)) await previewOperation();
    },
  });
  return groups
    .map((group) => labelOperations.value.filter((info) => info.group === group).map(actionOf))
    .filter((actions) => actions.length > 0);
}

export const TOOL_ACTIONS: Action[][] = [
  toolActions(TOOLS),
  [
    { title: 'Larger brush', keys: ['+', '='], run: () => resizeBrush(1) },
    { title: 'Smaller brush', keys: ['-'], run: () => resizeBrush(-1) },
    { title: '3D brush', keys: ['O'], ...toggle(() => brush, 'ball') },
    {
      title: 'Live mirroring',
      keys: ['M'],
      enabled: hasLabels,
      checked: () => painting.mirror,
      run: () => setMirroring(!painting.mirror),
    },
  ],
];
