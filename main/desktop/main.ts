import { join, resolve } from 'node:path';
import { app, ipcMain } from 'electron';
import { CALL_CHANNEL, EVENT_CHANNEL } from '../../core/api/channels.ts';
import { ANY_FILE } from '../files/scope.ts';
import { dataFolder } from '../installation.ts';
import { Pool } from '../jobs/pool.ts';
import { answer } from '../session/handlers.ts';
import { Session } from '../session/session.ts';
import { choosePaths } from './dialogs.ts';
import { stayOffline } from './offline.ts';
import { printPdf } from './printing.ts';
import { createWindow, showPage } from './window.ts';

/** The launcher has checked the arguments. It passes options as --name=value, among Chromium's. */
function optionValues(name: string): string[] {
  const prefix = `--${name}=`;
  return process.argv.filter((arg) => arg.startsWith(prefix)).map((a) => a.slice(prefix.length));
}

function givenPaths(): string[] {
  const paths = process.argv.slice(1).filter((arg) => !arg.startsWith('-'));
  const appAt = paths.findIndex((path) => resolve(path) === resolve(app.getAppPath()));
  return paths.slice(appAt + 1);
}

async function start(): Promise<void> {
  app.setPath('userData', resolve(join(dataFolder(), 'window')));
  // Without a graphics card, as over a remote desktop, WebGL must fall back to software.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader');
  stayOffline();
  await app.whenReady();
  const window = createWindow();
  const pool = new Pool(optionValues('threads').map(Number).at(0));
  const session = new Session({
    pool,
    scope: ANY_FILE,
    choosePaths: (request) => choosePaths(window, request),
    printPdf,
    emit(event) {
      if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event);
    },
  });
  const [demo, readOnly] = ['--demo', '--read-only'].map((flag) => process.argv.includes(flag));
  session.launch({ paths: givenPaths(), tables: optionValues('table'), demo, readOnly });
  ipcMain.handle(CALL_CHANNEL, (event, method: unknown, message: unknown) =>
    event.senderFrame === window.webContents.mainFrame
      ? answer(session, method, message)
      : { error: 'Only the app may call.' },
  );
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', () => session.close());
  await showPage(window);
  pool.keepWarm();
}

void start();
