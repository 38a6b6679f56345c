import { availableParallelism, totalmem } from 'node:os';
import { CANCELLED } from '../../core/api/contract.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { Pool } from '../jobs/pool.ts';
import type { Executor } from './task.ts';

/** A task's share by default. Much of one runs on a single thread, so more would lie idle. */
const [THREADS_EACH, BYTES_EACH] = [2, 4e9];

/** Runs tasks on this computer, each in a worker of its own, and `jobs` of them at once. */
export function localExecutor(threads = availableParallelism(), jobs?: number): Executor {
  const fitting = Math.floor(Math.min(threads / THREADS_EACH, totalmem() / BYTES_EACH));
  return {
    async run(tasks, { signal, onProgress, onEnd }) {
      const lanes = Math.max(1, Math.min(tasks.length, jobs ?? fitting));
      const pool = new Pool(Math.max(1, Math.floor(threads / lanes)));
      const waiting = tasks.values();
      async function lane(): Promise<void> {
        for (const task of waiting) {
          if (signal?.aborted) return;
          const crash = await pool
            .run('performTask', task, { signal, onProgress: (done) => onProgress(task, done) })
            .then(() => undefined, messageOf);
          if (!signal?.aborted) onEnd(task, crash);
        }
      }
      await Promise.all(Array.from({ length: lanes }, lane));
      if (signal?.aborted) throw new Problem(CANCELLED);
    },
  };
}
