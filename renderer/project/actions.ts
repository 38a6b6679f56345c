import type { Action } from '../common/action.ts';
import { choosePaths } from '../common/paths.ts';
import { DOWNLOAD } from '../library/downloading.ts';
import { CARRY_BETWEEN, LIBRARY } from '../library/actions.ts';
import { HISTORY_FILE_ACTIONS } from '../review/history/files.ts';
import { canStep, takeBack, takeStep } from './edits.ts';
import { exportInFormat, exportLayer } from './exporting.ts';
import { closeProject, nameLabelsFrom, openByDialog, openDemo, saveProjectAs } from './opening.ts';
import { openDicomFolder, openReadOnly } from './opening.ts';
import { checkByDialog, checkProject } from './recovering.ts';
import { editable, history, labelLayer, project, selectedLayer } from './state.ts';
import { EXPORT_LABEL_TABLE } from './table-exporting.ts';

export const OPEN: Action = {
  title: 'Open…',
  keys: ['Ctrl+O'],
  anywhere: true,
  needsApp: true,
  run: () => openByDialog(),
};

async function chooseTable(): Promise<void> {
  for (const path of await choosePaths('table')) await nameLabelsFrom({ path });
}

export const FILE_ACTIONS: Action[][] = [
  [
    OPEN,
    { title: 'Open DICOM folder…', anywhere: true, run: openDicomFolder },
    { title: 'Open read-only…', anywhere: true, run: openReadOnly },
    { title: 'Open as image…', anywhere: true, run: () => openByDialog('image') },
    { title: 'Open as labels…', anywhere: true, run: () => openByDialog('labels') },
    {
      title: 'Name labels from a table…',
      enabled: () => editable.value && !!labelLayer.value,
      run: chooseTable,
    },
    { title: 'Open the demo', anywhere: true, run: openDemo },
  ],
  [LIBRARY, DOWNLOAD, CARRY_BETWEEN],
  [
    {
      title: 'Export labels…',
      keys: ['Ctrl+E'],
      enabled: () => !!labelLayer.value,
      run: () => labelLayer.value && exportLayer(labelLayer.value, false),
    },
    {
      title: 'Export labels with all levels…',
      enabled: () => (labelLayer.value?.table.levels ?? 1) > 1,
      run: () => labelLayer.value && exportLayer(labelLayer.value, true),
    },
    EXPORT_LABEL_TABLE,
    {
      title: 'Export labels in another format…',
      enabled: () => !!labelLayer.value,
      run: () => labelLayer.value && exportInFormat(labelLayer.value),
    },
    {
      title: 'Export image…',
      enabled: () => selectedLayer.value?.kind === 'image',
      run: () => selectedLayer.value && exportInFormat(selectedLayer.value),
    },
  ],
  [
    { title: 'Save project as…', keys: ['Ctrl+Shift+S'], run: saveProjectAs },
    ...HISTORY_FILE_ACTIONS,
    {
      title: 'Check project…',
      anywhere: true,
      run: () => (project.value ? checkProject() : checkByDialog()),
    },
    { title: 'Close project', run: closeProject },
  ],
];

function stepAction(step: 'undo' | 'redo', verb: string, keys: string[]): Action {
  const instead = (): Action | null => (step === 'undo' ? takeBack.value : null);
  return {
    get title() {
      return instead()?.title ?? (history.value[step] ? `${verb}: ${history.value[step]}` : verb);
    },
    keys,
    needsApp: true,
    enabled: () => !!instead() || canStep(step),
    run: () => (instead()?.run ?? (() => takeStep(step)))(),
  };
}

export const UNDO = stepAction('undo', 'Undo', ['Ctrl+Z']);
export const REDO = stepAction('redo', 'Redo', ['Ctrl+Y', 'Ctrl+Shift+Z']);
