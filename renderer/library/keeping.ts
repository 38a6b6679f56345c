import type { Added, Listing } from '../../core/api/library.ts';
import type { Description } from '../../core/library/roles.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { confirmAction, showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { showAdded } from '../project/opening.ts';
import RolesDialog from './RolesDialog.vue';
import { chosenName, refreshLibrary } from './state.ts';

const ADDING = 'Adding the template';
export const OPENING = 'Opening the template';

async function add(path: string, description?: Description): Promise<void> {
  const result = await runJob(ADDING, (job) => call('addToLibrary', { job, path, description }));
  if ('survey' in result) {
    // The form adds the template itself, so that a refusal loses nothing that was typed.
    const submit = (described: Description): Promise<void> => add(path, described);
    await showDialog(RolesDialog, { survey: result.survey, submit });
    return;
  }
  await announceAdded(result);
}

export async function announceAdded({ added, notes, warnings }: Added): Promise<void> {
  chosenName.value = added.name;
  await refreshLibrary();
  notify('info', [`Added ${added.name}.`, ...notes].join(' '));
  if (warnings.length > 0) notify('warning', `${added.name}: ${warnings.join(' ')}`);
}

export async function addByDialog(purpose: 'template' | 'templateArchive'): Promise<void> {
  const [path] = await choosePaths(purpose);
  if (path) await add(path);
}

export async function remove({ name, folder, isOwn }: Listing): Promise<void> {
  const files = isOwn
    ? "The library's unpacked copy is deleted."
    : `Its folder ${folder} is untouched.`;
  const text = `${files} Its registered pairs are forgotten. Projects keep what they took from it.`;
  if (!(await confirmAction(`Remove ${name} from the library?`, text, 'Remove it'))) return;
  await call('removeFromLibrary', { name });
  await refreshLibrary();
}

/** Its T1 and atlases start a project, or join the open one. */
export async function openTemplate(name: string, voxelMm = 0.5, surfaces = false): Promise<void> {
  chosenName.value = name;
  const request = { name, voxelMm, surfaces };
  await showAdded(await runJob(OPENING, (job) => call('openTemplate', { job, ...request })));
}
