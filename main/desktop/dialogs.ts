import { dialog, type BrowserWindow } from 'electron';
import type { Request } from '../../core/api/contract.ts';
import { PURPOSES } from '../../core/api/purposes.ts';

export async function choosePaths(
  window: BrowserWindow,
  { purpose, suggestion }: Request<'choosePaths'>,
): Promise<string[]> {
  const { title, extensions, saves, several, folder } = PURPOSES[purpose];
  const listed = extensions.map((extension) => `.${extension}`).join(', ');
  const filters = [
    { name: extensions.length > 12 ? 'Files that Earbar reads' : listed, extensions },
    { name: 'All files', extensions: ['*'] },
  ];
  const options = {
    title,
    filters: extensions.length > 0 ? filters : [],
    defaultPath: suggestion || undefined,
  };
  if (saves) {
    const { filePath } = await dialog.showSaveDialog(window, options);
    return filePath ? [filePath] : [];
  }
  const { filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties: folder
      ? ['openDirectory', 'createDirectory']
      : several
        ? ['openFile', 'multiSelections']
        : ['openFile'],
  });
  return filePaths;
}

export function confirmLosingEdits(window: BrowserWindow): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'Some edits are not stored yet.',
    detail: 'They are lost if the window closes now.',
    buttons: ['Keep the window open', 'Close and lose them'],
    cancelId: 0,
  });
  return choice === 1;
}
