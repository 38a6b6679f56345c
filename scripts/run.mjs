// What "npm run" calls. Like all of scripts/, it starts on a bare Node 20 with no package installed.
import { join } from 'node:path';
import { ensureBrowser } from './browser.mjs';
import { buildSanitized } from './native.mjs';
import { ROOT } from './paths.mjs';
import { ensureBuilt, ensurePackages } from './setup.mjs';
import { runNode, runTool, runTools } from './tools.mjs';

const [name, ...args] = process.argv.slice(2);

/** @type {Record<string, () => void | Promise<void>>} */
const SCRIPTS = {
  build: ensureBuilt,
  dev() {
    ensureBuilt();
    runTool('electron-vite', ['dev', '--watch', ...args]);
  },
  lint: () =>
    runTools([
      ['eslint', '--max-warnings=0', '.'],
      ['prettier', '--check', '.'],
    ]),
  format: () => runTool('prettier', ['--write', '--log-level=warn', '.']),
  typecheck: () =>
    runTools([
      ['typescript', '-p', '.'],
      ['vue-tsc', '-p', 'renderer'],
    ]),
  manual: () => runNode(['scripts/manual.ts']),
  async test() {
    ensureBuilt();
    // Each suite waits much of its time, and starts Node a hundred times.
    const NODE_COMPILE_CACHE = join(ROOT, 'node_modules/.cache/compiled');
    // The shell starts in half the time, having no toolbar to draw.
    const EARBAR_BROWSER = await ensureBrowser(['chromium-headless-shell']);
    await runTools(
      [
        ['vitest', 'run'],
        ['@playwright/test', 'test'],
      ],
      { EARBAR_BROWSER, NODE_COMPILE_CACHE },
    );
  },
  sanitize() {
    const tests = ['kernels', 'resample', 'register', 'smooth'].map((name) => `unit/${name}.test`);
    ensureBuilt();
    runTool('vitest', ['run', ...tests], { env: buildSanitized() });
  },
  async bench() {
    ensureBuilt();
    runNode(['test/bench/main.ts', ...args], { env: { EARBAR_BROWSER: await ensureBrowser() } });
  },
};

try {
  ensurePackages();
  await SCRIPTS[name]();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
