import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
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

/** @returns {string} */
const pinnedPath = () => dirname(pinnedNode()) + delimiter + process.env.PATH;

/**
 * Runs a script under the pinned Node, which is also first on its PATH.
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 * @returns {void}
 */
export function runNode(args, options = {}) {
  run(pinnedNode(), args, { ...options, env: { PATH: pinnedPath(), ...options.env } });
}

/**
 * @param {string} name
 * @returns {string} The script of the command that a package provides.
 */
function scriptOf(name) {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, typeof bin === 'string' ? bin : Object.values(bin)[0]);
}

/**
 * @param {string} name
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 * @returns {void}
 */
export function runTool(name, args, options) {
  runNode([scriptOf(name), ...args], options);
}

/**
 * Runs packages' commands side by side, and fails once all have ended if any did.
 * @param {string[][]} commands Each is a package's name and its arguments.
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<void>}
 */
export async function runTools(commands, env = {}) {
  const ends = commands.map(([name, ...args]) => {
    const options = { cwd: ROOT, env: { ...process.env, PATH: pinnedPath(), ...env } };
    return once(
      spawn(pinnedNode(), [scriptOf(name), ...args], { ...options, stdio: 'inherit' }),
      'exit',
    );
  });
  const failed = (await Promise.all(ends)).flatMap(([status], n) =>
    status === 0 ? [] : `"${commands[n].join(' ')}" failed.`,
  );
  if (failed.length > 0) throw new Error(failed.join('\n'));
}
