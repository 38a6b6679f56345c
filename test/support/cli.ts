import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { packMessage, unpackMessage } from '../../core/api/wire.ts';
import { blocking } from './blocking.ts';
import { CLI } from './places.ts';

type Run = (...args: string[]) => { status: number | null; stdout: string; stderr: string };

const withJson = (earbar: Run) => ({
  earbar,
  earbarJson(...args: string[]) {
    const { status, stdout, stderr } = earbar(...args, '--json');
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  },
});

/** The built command line, in a process of its own. */
export const spawned = withJson((...args) =>
  spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' }),
);

const inThread = blocking(new URL('cli-thread.ts', import.meta.url));

/** Unit tests run commands from source in one lasting thread, as most cost less than a start. */
export const { earbar, earbarJson } = process.env.VITEST
  ? withJson((...args) => inThread(args))
  : spawned;

/** Starts "earbar serve" on loopback, in a folder that is also its data folder. */
export async function startServer(folder: string, args: string[] = []) {
  const child = spawn(process.execPath, [CLI, 'serve', '--json', ...args], {
    cwd: folder,
    env: { ...process.env, EARBAR_HOME: `${folder}/.home` },
  });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const exited = once(child, 'close');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof line !== 'string') throw new Error(errors);
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  const url: string = JSON.parse(line).url;
  const send = async (method: string, request: unknown) => {
    const body = Buffer.concat(packMessage(request));
    const response = await fetch(`${url}api/${method}`, { method: 'POST', body });
    return unpackMessage(new Uint8Array(await response.arrayBuffer()));
  };
  return { url, pid: child.pid!, stop, send };
}
