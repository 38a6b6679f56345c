// This imports little, so that the command line can start a worker before it loads anything else.
import { Worker } from 'node:worker_threads';
import { builtFile } from '../installation.ts';

let spare: Worker | null = null;

/** Has a worker load and wait, so that the next job starts at once. It keeps no process alive. */
export function startSpare(): void {
  if (spare) return;
  const worker = (spare = new Worker(builtFile('#worker')));
  const forget = (): void => {
    if (spare === worker) spare = null;
  };
  worker.on('error', forget).on('exit', forget).unref();
}

export function takeSpare(): Worker | null {
  const worker = spare;
  spare = null;
  return worker;
}
