#!/usr/bin/env node
// Starts on Node 20, brings a checkout up to date, and hands over to a Node that SQLite runs on.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { join } from 'node:path';
import { pinnedNode, ROOT } from '../scripts/paths.mjs';
import { ensureBuilt } from '../scripts/setup.mjs';

/**
 * @param {string} program
 * @returns {void}
 */
function handOver(program) {
  const child = spawn(pinnedNode(), [program, ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

try {
  // npm runs scripts in the package's folder, but a user's paths are relative to their own.
  const { INIT_CWD, npm_lifecycle_event: script, npm_package_name: name } = process.env;
  if (INIT_CWD && script === 'start' && name === 'earbar') process.chdir(INIT_CWD);
  if (existsSync(join(ROOT, 'package-lock.json'))) ensureBuilt();
  const program = join(ROOT, 'out/main/cli.cjs');
  if (parseInt(process.versions.node, 10) >= 24) createRequire(import.meta.url)(program);
  else handOver(program);
} catch (error) {
  console.error(`Error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
