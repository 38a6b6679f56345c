// What "npm run" calls. Like all of scripts/, it starts on a bare Node 20 with no package installed.
import { ensureBrowser } from './browser.mjs';
import { buildSanitized } from './native.mjs';
import { ensureBuilt, ensurePackages } from './setup.mjs';
import { runNode, runTool } from './tools.mjs';

const [name, ...args] = process.argv.slice(2);

/** @type {Record<string, () => void | Promise<void>>} */
const SCRIPTS = {
  build: ensureBuilt,
  dev() {
    ensureBuilt();
    runTool('electron-vite', ['dev', '--watch', ...args]);
  },
  lint() {
    runTool('eslint', ['--max-warnings=0', '.']);
    runTool('prettier', ['--check', '.']);
  },
  format: () => runTool('prettier', ['--write', '--log-level=warn', '.']),
  typecheck() {
    runTool('typescript', ['-p', '.']);
    runTool('vue-tsc', ['-p', 'renderer']);
  },
  manual: () => runNode(['scripts/manual.ts']),
  async test() {
    ensureBuilt();
    runTool('vitest', ['run']);
    runTool('@playwright/test', ['test'], { env: { EARBAR_BROWSER: await ensureBrowser() } });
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
