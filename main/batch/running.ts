import { listed } from '../../core/wording.ts';
import { changedFiles, isDone, readRecord } from './records.ts';
import type { Executor, Task } from './task.ts';

export interface Outcome {
  /** `skipped` is done by an earlier run. */
  status: 'done' | 'skipped' | 'failed';
  files: string[];
  value?: unknown;
  failure?: string;
  /** Of a task that is skipped: its files that have been changed since. */
  changed: string[];
}

export interface RunOptions {
  signal?: AbortSignal;
  /** Of the tasks that are not skipped. The note says how many have ended. */
  onProgress?: (fraction: number, note: string) => void;
  onOutcome?: (task: Task, outcome: Outcome) => void;
}

const failed = (failure: string): Outcome => ({
  status: 'failed',
  files: [],
  failure,
  changed: [],
});

/** Null if the task is to run. */
async function beforehand(task: Task): Promise<Outcome | null> {
  const record = await readRecord(task);
  if (!record) return null;
  const changed = await changedFiles(record);
  const files = record.files.map(({ path }) => path);
  if (isDone(task, record)) return { status: 'skipped', files, value: record.value, changed };
  if (changed.length === 0) return null;
  return failed(
    `${listed(changed)}: It has been changed since it was made, and would be replaced. Move it away or delete it, and run again.`,
  );
}

async function afterwards(task: Task, crash?: string): Promise<Outcome> {
  const record = crash ? null : await readRecord(task);
  if (record?.key !== task.key) return failed(crash ?? 'It ended without a result. Run it again.');
  const { value, failure } = record;
  const files = record.files.map(({ path }) => path);
  return { status: failure ? 'failed' : 'done', files, value, failure, changed: [] };
}

/** Runs the tasks that are not done. The outcomes are in their order. */
export async function runTasks(
  tasks: readonly Task[],
  executor: Executor,
  { signal, onProgress, onOutcome }: RunOptions = {},
): Promise<Outcome[]> {
  const outcomes = new Map<Task, Promise<Outcome>>();
  const settle = (task: Task, outcome: Promise<Outcome>): void =>
    void outcomes.set(
      task,
      outcome.then((value) => (onOutcome?.(task, value), value)),
    );
  const shares = new Map<Task, number>();
  for (const task of tasks) {
    const known = await beforehand(task);
    if (known) settle(task, Promise.resolve(known));
    else shares.set(task, 0);
  }
  const advance = (task: Task, fraction: number): void => {
    const sum = [...shares.set(task, fraction).values()].reduce((a, b) => a + b);
    onProgress?.(sum / shares.size, `${outcomes.size} of ${tasks.length} have ended`);
  };
  await executor.run([...shares.keys()], {
    signal,
    onProgress: advance,
    onEnd(task, crash) {
      settle(task, afterwards(task, crash));
      advance(task, 1);
    },
  });
  return Promise.all(tasks.map((task) => outcomes.get(task) ?? afterwards(task)));
}
