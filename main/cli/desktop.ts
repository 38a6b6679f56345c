import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { builtFile } from '../installation.ts';
import type { Launch } from '../session/session.ts';

const DOWNLOAD_TIMEOUT_MS = 300_000;

/** Electron's package downloads its binary on first use, and prints a stack trace if it cannot. */
function electronBinary(): string | null {
  const entry = createRequire(import.meta.url).resolve('electron');
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH && !existsSync(join(dirname(entry), 'path.txt'))) {
    console.error("Fetching Electron's binary.");
  }
  const { stdout } = spawnSync(process.execPath, ['-p', 'require(process.argv[1])', entry], {
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  const path = stdout.trim().split('\n').at(-1) ?? '';
  return existsSync(path) ? path : null;
}

export function hasScreen(): boolean {
  return process.platform !== 'linux' || !!(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Runs the desktop app until it closes. Returns why, if it could not. */
export async function runDesktop(launch: Launch, threads?: number): Promise<string | null> {
  const binary = electronBinary();
  if (!binary) return "Electron's binary is not installed and could not be downloaded.";
  if (!hasScreen()) return 'There is no display for the desktop app.';
  const args = [
    resolve(dirname(builtFile('#worker')), '../..'),
    ...launch.paths.map((path) => resolve(path)),
    ...launch.tables.map((path) => `--table=${path}`),
    ...(launch.demo ? ['--demo'] : []),
    ...(launch.readOnly ? ['--read-only'] : []),
    ...(threads ? [`--threads=${threads}`] : []),
    // Chromium's own sandbox refuses to start for root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, args, { stdio: 'inherit', env });
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      // A terminal sends Ctrl+C to Electron too, and a second signal would cut its closing short.
      if (!interrupted && !(signal === 'SIGINT' && process.stdin.isTTY)) child.kill(signal);
      interrupted = true;
    });
  }
  const [code, signal] = (await once(child, 'exit')) as [number | null, string | null];
  const stopped = code === 0 || interrupted || signal === 'SIGKILL' || signal === 'SIGTERM';
  return stopped ? null : `Electron ended with ${signal ?? `exit code ${code}`}.`;
}
