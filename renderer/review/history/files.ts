import { isProjectPath, PROJECT_EXTENSION } from '../../../core/project/naming.ts';
import { byteSize } from '../../../core/wording.ts';
import { call, reviewFile } from '../../api/call.ts';
import type { Action } from '../../common/action.ts';
import { notify } from '../../common/notices.ts';
import { choosePaths } from '../../common/paths.ts';
import { whileSwitching } from '../../project/opening.ts';
import { saveView } from '../../project/showing.ts';
import { editable, project } from '../../project/state.ts';
import { requireNoJob, requireSettled } from './travelling.ts';

function compact(): Promise<void> {
  requireNoJob();
  return whileSwitching(async () => {
    await requireSettled();
    const { before, after, state } = await call('compactProject', {
      project: project.value?.id ?? '',
    });
    project.value = state;
    const sizes = `from ${byteSize(before)} to ${byteSize(after)}`;
    notify(
      'info',
      after < before
        ? `Compacted ${sizes}. The history is whole.`
        : 'The project was compact already.',
    );
  });
}

async function copyWithoutHistory(): Promise<void> {
  const [chosen] = await choosePaths('project', `${project.value?.name} copy${PROJECT_EXTENSION}`);
  if (!chosen || !project.value) return;
  const path = isProjectPath(chosen) ? chosen : chosen + PROJECT_EXTENSION;
  await requireSettled();
  await saveView();
  const { after } = await call('copyWithoutHistory', { project: project.value.id, path });
  notify('info', `Wrote ${path} (${byteSize(after)}). You go on in the project with its history.`);
}

export const HISTORY_FILE_ACTIONS: Action[] = [
  { title: 'Save a copy without history…', enabled: () => !reviewFile, run: copyWithoutHistory },
  { title: 'Compact project', enabled: () => editable.value, run: compact },
];
