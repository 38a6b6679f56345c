import { availableParallelism, totalmem } from 'node:os';
import { CANCELLED } from '../../core/api/contract.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { Pool } from '../jobs/pool.ts';
import type { Executor } from './task.ts';

/** Room for a head with fine voxels. */
const BYTES_EACH = 4e9;

/** Runs tasks on this computer, each in a worker of its own, and `jobs` of them at once. */
export function localExecutor(threads = availableParallelism(), jobs?: number): Executor {
  const bytes = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  // Much of a task runs on one thread, so threads are better spent on further tasks.
  const fitting = Math.floor(Math.min(threads, bytes / BYTES_EACH));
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
