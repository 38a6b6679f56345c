import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADDON, buildNative } from './native.mjs';
import { ROOT } from './paths.mjs';
import { run, runTool } from './tools.mjs';

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesBelow(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  const names = readdirSync(join(ROOT, path)).filter((name) => name !== 'build');
  return names.sort().flatMap((name) => filesBelow(join(path, name)));
}

/**
 * Makes `product` unless it was last made from the same sources.
 * @param {string} doing
 * @param {string} product
 * @param {string[]} sources
 * @param {() => void} make
 * @returns {void}
 */
function ensure(doing, product, sources, make) {
  const hash = createHash('sha256').update(process.platform + process.arch);
  for (const file of sources.flatMap(filesBelow)) {
    hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  const digest = hash.digest('hex');
  const stamp = join(ROOT, `${product}.stamp`);
  const fresh = existsSync(stamp) && readFileSync(stamp, 'utf8') === digest;
  if (fresh && existsSync(join(ROOT, product))) return;
  console.error(`${doing}.`);
  make();
  writeFileSync(stamp, digest);
}

/** @returns {void} */
export function ensurePackages() {
  const lock = ['package-lock.json'];
  ensure('Installing packages', 'node_modules/.package-lock.json', lock, () => {
    // After a plain "npm ci" or "npm install" there is nothing to do, and "install" sees that.
    const args = ['install', '--no-save', '--include=dev', '--no-audit', '--loglevel=error'];
    run('npm', args, { quiet: true, shell: process.platform === 'win32' });
  });
}

/** @returns {void} */
export function ensureBuilt() {
  ensurePackages();
  ensure('Compiling the native kernels', ADDON, ['native/src', 'scripts/native.mjs'], buildNative);
  const sources = ['core', 'main', 'native', 'preload', 'renderer'];
  const settings = ['electron.vite.config.ts', 'package.json', 'package-lock.json'];
  ensure('Bundling the app', 'out/main/cli.cjs', [...sources, ...settings], () =>
    runTool('electron-vite', ['build'], { quiet: true }),
  );
}
