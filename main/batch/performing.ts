import { CANCELLED } from '../../core/api/contract.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { isCancelled, type Context } from '../../native/control.ts';
import { discard } from '../files/atomic.ts';
import { ANY_FILE } from '../files/scope.ts';
import { deriveScan } from './animals/deriving.ts';
import { hashOfFile } from './keys.ts';
import { readRecord, writeRecord } from './records.ts';
import type { Job, JobResult, Task } from './task.ts';

/** All that a task can be. */
export const JOBS: Record<string, Job<never>> = { deriveScan };

/** Does a task here. Its record comes last, so a task that is killed is not done. */
export async function performTask(task: Task, context: Context): Promise<void> {
  const earlier = ((await readRecord(task))?.files ?? []).map(({ path }) => ({ path }));
  await writeRecord(task, { key: null, files: earlier });
  const { written, ...ending } = await JOBS[task.job](task.input as never, context).catch(
    (error: unknown): JobResult => ({ written: [], value: undefined, failure: messageOf(error) }),
  );
  if (isCancelled(context.control)) throw new Problem(CANCELLED);
  // What an earlier run left would pass for a result of this one.
  for (const { path } of earlier) if (!written.includes(path)) discard(path);
  const files = [];
  for (const path of written) files.push({ path, sha256: await hashOfFile(ANY_FILE, path) });
  await writeRecord(task, { key: task.key, files, ...ending });
}
