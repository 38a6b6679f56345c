import { BrowserWindow, Menu } from 'electron';
import { builtFile } from '../installation.ts';
import { confirmLosingEdits } from './dialogs.ts';

/** The page has its own menu bar. macOS needs these roles for Quit, Copy and Paste to work. */
function setSystemMenu(): void {
  const edit = (['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role }));
  Menu.setApplicationMenu(
    process.platform === 'darwin'
      ? Menu.buildFromTemplate([
          { role: 'appMenu' },
          { label: 'Edit', submenu: edit },
          { role: 'windowMenu' },
        ])
      : null,
  );
}

/** A sandboxed window that can go nowhere, open nothing and is granted nothing. */
export function createWindow(): BrowserWindow {
  setSystemMenu();
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1000,
    minHeight: 600,
    backgroundColor: '#101317',
    webPreferences: {
      preload: builtFile('#preload'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.session.setPermissionRequestHandler((_, __, grant) => grant(false));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.on('will-prevent-unload', (event) => {
    if (confirmLosingEdits(window)) event.preventDefault();
  });
  // The project is whole on the disk, so a crashed page only has to read it again.
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') webContents.reload();
  });
  return window;
}

export function showPage(window: BrowserWindow): Promise<void> {
  const { ELECTRON_RENDERER_URL: developmentUrl } = process.env;
  return developmentUrl ? window.loadURL(developmentUrl) : window.loadFile(builtFile('#page'));
}
