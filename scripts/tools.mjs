import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pinnedNode, ROOT } from './paths.mjs';

/**
 * Runs a program in the checkout. A quiet one shows its output only if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {{ quiet?: boolean, env?: NodeJS.ProcessEnv, shell?: boolean }} [options]
 * @returns {void}
 */
export function run(program, args, { quiet = false, env = {}, shell = false } = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: quiet ? 'pipe' : 'inherit',
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    shell,
  });
  if (status === 0) return;
  if (quiet && !error) console.error(stdout + stderr);
  throw new Error(`"${[program, ...args].join(' ')}" failed. ${error?.message ?? ''}`);
}

/**
 * Runs a script under the pinned Node, which is also first on its PATH.
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 * @returns {void}
 */
export function runNode(args, options = {}) {
  const PATH = dirname(pinnedNode()) + delimiter + process.env.PATH;
  run(pinnedNode(), args, { ...options, env: { PATH, ...options.env } });
}

/**
 * Runs the command that a package provides.
 * @param {string} name
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 * @returns {void}
 */
export function runTool(name, args, options) {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  runNode([join(folder, typeof bin === 'string' ? bin : Object.values(bin)[0]), ...args], options);
}
