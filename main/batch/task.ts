import type { Context } from '../../native/control.ts';

/** A piece of work as plain JSON, so that another process or computer can do it. Its results are files. */
export interface Task<Input = unknown> {
  /** For people. */
  name: string;
  /** One of `JOBS`. */
  job: string;
  /** Paths in it are absolute. */
  input: Input;
  /** From `keyOf`. It changes with all that the result depends on. */
  key: string;
  /** The file that says how it ended. A task that makes the same files under another key has the same one. */
  record: string;
}

export interface JobResult {
  written: string[];
  /** JSON, which is kept in the record. */
  value: unknown;
  /** The files only tell why it failed. */
  failure?: string;
}

export type Job<Input> = (input: Input, context: Context) => Promise<JobResult>;

export interface Watching {
  signal?: AbortSignal;
  onProgress(task: Task, fraction: number): void;
  /** `crash` says why a task could not even leave its record. */
  onEnd(task: Task, crash?: string): void;
}

/** Has `performTask` called on each task, in any order and anywhere that the files can be reached. */
export interface Executor {
  /** A task that fails stops no other. It rejects only when it is cancelled. */
  run(tasks: readonly Task[], watching: Watching): Promise<void>;
}
