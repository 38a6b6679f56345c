import { reviewFile } from '../../api/call.ts';
import { toggle, type Action } from '../../common/action.ts';
import { choosePaths } from '../../common/paths.ts';
import { editable } from '../../project/state.ts';
import { tabs } from '../tabs.ts';
import { baseline, compareWith, compareWithRevision, stopComparing } from './baseline.ts';
import { layerChanges, stepDifference } from './changes.ts';
import { showMarks } from './marks.ts';
import { beginMerge, merge } from './merging.ts';

async function withOtherProject(use: (path: string) => Promise<void>): Promise<void> {
  const [path] = await choosePaths('otherProject');
  if (path) await use(path);
}

const COMPARE_VERSION: Action = {
  title: reviewFile ? 'Compare with the earlier version' : 'Compare with a version',
  run: () =>
    reviewFile?.earlier
      ? compareWithRevision(reviewFile.earlier.revision)
      : (tabs.controls = 'Compare'),
};

export const COMPARE_PROJECT: Action = {
  title: 'Compare with another project…',
  run: () => withOtherProject((path) => compareWith({ path })),
};

export const MERGE: Action = {
  title: 'Merge another copy…',
  enabled: () => editable.value,
  run: () => withOtherProject(beginMerge),
};

const stepping = (title: string, key: string, steps: 1 | -1): Action => ({
  title,
  keys: [key],
  enabled: () => !merge.value && !!layerChanges.value?.voxels?.structures.length,
  run: () => stepDifference(steps),
});

const comparing = (): boolean => !!baseline.value;

export const STOP_COMPARING: Action = {
  title: 'Stop comparing',
  enabled: comparing,
  run: stopComparing,
};

export const canCompare = (): boolean => !reviewFile || !!reviewFile.earlier;

const ACTIONS: Action[][] = [
  reviewFile ? [COMPARE_VERSION] : [COMPARE_VERSION, COMPARE_PROJECT, MERGE],
  [
    stepping('Next difference', '.', 1),
    stepping('Previous difference', ',', -1),
    {
      title: 'Mark the differences',
      enabled: () => comparing() && !merge.value,
      ...toggle(() => showMarks, 'value'),
    },
    STOP_COMPARING,
  ],
];

export const COMPARE_MENUS: Record<string, Action[][]> = canCompare() ? { Compare: ACTIONS } : {};
