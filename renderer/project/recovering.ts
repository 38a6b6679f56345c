import type { ProjectState } from '../../core/api/contract.ts';
import { damageIn, projectNamedIn } from '../../core/project/damage.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../../core/project/naming.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { notify, reportError } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { allStored, dropSteps, unstored } from './edits.ts';
import { openFiles, whileSwitching } from './opening.ts';
import RecoveryDialog from './RecoveryDialog.vue';
import { showProject } from './showing.ts';
import { history, project } from './state.ts';

const nameOf = (path?: string): string =>
  path?.replace(/^.*[\\/]|\.earbar$/gis, '') ?? project.value?.name ?? '';

/** Edits that the damaged project refused follow into the new one. */
async function openRecovered(path: string, wasOpen: boolean): Promise<void> {
  const files = { paths: [path], uploads: [], readOnly: false };
  if (!wasOpen || unstored.value === 0) {
    if (wasOpen) dropSteps();
    return openFiles(files);
  }
  await whileSwitching(async () => {
    const open = (): Promise<ProjectState> =>
      runJob('Opening', (job) => call('openFiles', { job, ...files }));
    const state = await open();
    [project.value, history.value] = [state, state.history];
    dropSteps();
    await allStored();
    await showProject(await open());
  });
}

async function recover(path?: string): Promise<void> {
  const [chosen] = await choosePaths('recovered', `${nameOf(path)} recovered${PROJECT_EXTENSION}`);
  if (!chosen) return;
  const into = isProjectPath(chosen) ? chosen : chosen + PROJECT_EXTENSION;
  const { lost, restored } = await runJob('Recovering', (job) =>
    call('recoverProject', { job, path, into }),
  );
  await openRecovered(into, path === undefined);
  await showDialog(RecoveryDialog, {
    title: `Recovered as ${nameOf(into)}`,
    text: `${lost.length > 0 ? 'All else is as it was.' : 'Nothing was lost.'} The new project is open, and the damaged file is left as it is.`,
    sections: [
      { heading: 'Lost', items: lost, tone: 'warning' },
      { heading: 'Restored', items: restored, tone: 'muted' },
    ],
  });
}

/** Without a path, the open project. */
export async function checkProject(path?: string): Promise<void> {
  const { flaws } = await runJob('Checking', (job) => call('checkProject', { job, path }));
  if (flaws.length === 0) return notify('info', `Nothing is wrong with ${nameOf(path)}.`);
  const isWanted = await showDialog<boolean>(RecoveryDialog, {
    title: `${nameOf(path)} is damaged`,
    text: 'Earbar will not write to it. It can recover what is left into a new project, labels first, and then says what was lost.',
    sections: [{ heading: 'What is wrong', items: flaws, tone: 'warning' }],
    verb: 'Recover…',
  });
  if (isWanted) await recover(path);
}

export async function checkByDialog(): Promise<void> {
  for (const path of await choosePaths('checked')) await checkProject(path);
}

/** False unless the failure says that a project which is not open is damaged. */
export function offerRecovery(failure: unknown): boolean {
  const path = projectNamedIn(failure);
  if (!path || damageIn(failure) === null || path === project.value?.path) return false;
  checkProject(path).catch(reportError);
  return true;
}
