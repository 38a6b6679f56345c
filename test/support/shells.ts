import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, chromium, type Browser, type Page } from '@playwright/test';
import { startServer } from './cli.ts';
import { ROOT } from './places.ts';

export interface Running {
  page: Page;
  /** Uncaught errors and security policy violations. */
  errors: string[];
  /** The processes that all others descend from. */
  pids: number[];
  /** Answers the file dialog that `open` brings up. */
  choose: (open: () => Promise<unknown>, path: string) => Promise<void>;
  stop: () => Promise<void>;
}

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const SIZE = { width: 1280, height: 720 };

export const hasElectron =
  (!!process.env.ELECTRON_OVERRIDE_DIST_PATH ||
    existsSync(join(ROOT, 'node_modules/electron/path.txt'))) &&
  (process.platform !== 'linux' || !!process.env.DISPLAY);

function watchPage(page: Page) {
  const errors: string[] = [];
  page.setDefaultTimeout(30_000);
  page.on('pageerror', (error) => errors.push(String(error.stack)));
  page.on('console', (message) => {
    if (message.type() === 'error' && !message.text().includes('net::'))
      errors.push(message.text());
  });
  return errors;
}

export function launchBrowser() {
  return chromium.launch({ executablePath: process.env.EARBAR_BROWSER, args: QUIET });
}

/** Serves the app to a new browser, or to a fresh profile in a shared one. */
export async function inBrowser(
  folder: string,
  args: string[],
  shared?: Browser,
): Promise<Running & { server: Awaited<ReturnType<typeof startServer>> }> {
  const [server, browser] = await Promise.all([
    startServer(folder, args),
    shared ?? launchBrowser(),
  ]);
  const page = await (await browser.newContext({ viewport: SIZE })).newPage();
  const errors = watchPage(page);
  await page.goto(server.url);
  const { processInfo } = await (
    await browser.newBrowserCDPSession()
  ).send('SystemInfo.getProcessInfo');
  return {
    page,
    errors,
    server,
    pids: [server.pid, processInfo.find(({ type }) => type === 'browser')!.id],
    async choose(open, path) {
      await open();
      await page.getByRole('textbox', { name: /^(File name|Folder)$/ }).fill(path);
      await page
        .getByRole('dialog')
        .getByRole('button', { name: /^(Open|Save)$/ })
        .click();
    },
    async stop() {
      await (shared ? page.context() : browser).close();
      await server.stop();
    },
  };
}

export async function onDesktop(folder: string, args: string[]): Promise<Running> {
  const hooks = join(ROOT, 'test/support/desktop-hooks.cjs');
  const answer = join(folder, '.answer');
  const app = await _electron.launch({
    args: ['-r', hooks, ROOT, ...args, ...QUIET, '--use-gl=angle', '--use-angle=swiftshader'],
    cwd: folder,
    env: { ...process.env, EARBAR_HOME: join(folder, '.home'), EARBAR_DIALOG_ANSWER: answer },
  });
  const child = app.process();
  const exited = once(child, 'exit');
  const page = await app.firstWindow();
  return {
    page,
    errors: watchPage(page),
    pids: [child.pid!],
    async choose(open, path) {
      writeFileSync(answer, path);
      await open();
    },
    async stop() {
      if (!page.isClosed()) await page.evaluate(() => void setTimeout(close));
      const timer = setTimeout(() => child.kill('SIGKILL'), 20_000);
      const [code] = await exited;
      clearTimeout(timer);
      if (code !== 0) throw new Error(`Electron ended with ${code}.`);
    },
  };
}
