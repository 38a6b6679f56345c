import { call } from '../../api/call.ts';
import type { Action } from '../../common/action.ts';
import { showDialog } from '../../common/dialogs.ts';
import { notify } from '../../common/notices.ts';
import { choosePaths } from '../../common/paths.ts';
import { acceptNotice, replacingIfConfirmed } from '../../project/exporting.ts';
import { editable, labelLayer } from '../../project/state.ts';
import { children } from '../labels.ts';
import { groupSelection, mergeSelection, moveByDialog, ungroupActive } from './arranging.ts';
import ExportDialog from './ExportDialog.vue';
import { depth, level, showLevel } from './level.ts';
import { selection } from './selection.ts';

const hasSelection = (): boolean => editable.value && selection.value.length > 0;
const isGroup = (): boolean => hasSelection() && children.value.has(selection.value[0]);

export const GROUP: Action = {
  title: 'Group',
  keys: ['Shift+G'],
  enabled: hasSelection,
  run: groupSelection,
};
export const MOVE: Action = {
  title: 'Move into a group…',
  keys: ['Shift+V'],
  enabled: hasSelection,
  run: moveByDialog,
};
export const MERGE: Action = {
  title: 'Merge…',
  keys: ['Shift+M'],
  enabled: () => isGroup() || (hasSelection() && selection.value.length > 1),
  run: mergeSelection,
};

async function exportLevels(): Promise<void> {
  const layer = labelLayer.value;
  if (!layer || !(await acceptNotice(layer))) return;
  const naming = await showDialog<{ name: string; renumber: boolean }>(ExportDialog, { layer });
  const [path] = naming ? await choosePaths('levels', `${naming.name}_export`) : [];
  if (!naming || !path) return;
  const result = await replacingIfConfirmed((job, replace) =>
    call('exportLevels', { job, layer: layer.id, path, ...naming, replace }),
  );
  if (!result) return;
  notify('info', `Exported ${result.written.length} files to ${path}`);
  for (const warning of result.warnings) notify('warning', warning);
}

export const HIERARCHY_ACTIONS: Action[][] = [
  [
    {
      title: 'Coarser level',
      keys: [','],
      enabled: () => level.value > 1,
      run: () => showLevel(level.value - 1),
    },
    {
      title: 'Finer level',
      keys: ['.'],
      enabled: () => level.value < depth.value,
      run: () => showLevel(level.value + 1),
    },
  ],
  [
    GROUP,
    { title: 'Ungroup', keys: ['Shift+U'], enabled: isGroup, run: ungroupActive },
    MOVE,
    MERGE,
  ],
];

export const EXPORT_LEVELS: Action = {
  title: "Export labels in CHARM's layout…",
  enabled: () => !!labelLayer.value,
  run: exportLevels,
};
