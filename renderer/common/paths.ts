import type { Purpose } from '../../core/api/purposes.ts';
import { call, isDesktop } from '../api/call.ts';
import { showDialog } from './dialogs.ts';
import FileDialog from './FileDialog.vue';

let lastFolder = '';

/** Asks for files on the computer that holds the project. None means that the user gave up. */
export async function choosePaths(purpose: Purpose, suggestion = ''): Promise<string[]> {
  if (isDesktop) return call('choosePaths', { purpose, suggestion });
  const props = { purpose, suggestion, start: lastFolder };
  const choice = await showDialog<{ folder: string; paths: string[] }>(FileDialog, props);
  lastFolder = choice?.folder ?? lastFolder;
  return choice?.paths ?? [];
}
