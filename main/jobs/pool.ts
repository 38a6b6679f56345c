import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Stage } from '../../core/api/aligning.ts';
import { CANCELLED, type Answer } from '../../core/api/contract.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { cancel, newControl, progressOf } from '../../native/control.ts';
import { discardAnnounced, relayTemporary } from '../files/atomic.ts';
import { builtFile } from '../installation.ts';
import { startSpare, takeSpare } from './spare.ts';
import type { TaskInput, TaskMessage, TaskName, TaskOutput } from './tasks.ts';

const PROGRESS_INTERVAL_MS = 100;

export interface JobOptions {
  signal?: AbortSignal;
  /** The note is the last that the job posted, such as the step that it is at. */
  onProgress?: (fraction: number, note?: string) => void;
  onStage?: (stage: Stage) => void;
}

/**
 * Runs each job in a worker thread of its own, which ends with the job and so gives its memory
 * back. A worker that crashes or is cancelled takes nothing else with it.
 */
export class Pool {
  readonly threads: number;
  readonly #file?: string;
  #warm = false;

  constructor(threads = availableParallelism(), file?: string) {
    this.threads = threads;
    this.#file = file;
  }

  /** From now on one worker waits, loaded, so that a job starts at once. */
  keepWarm(): void {
    this.#warm = true;
    startSpare();
  }

  async run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    { signal, onProgress, onStage }: JobOptions = {},
  ): Promise<TaskOutput<Name>> {
    const worker = (!this.#file && takeSpare()) || new Worker(this.#file ?? builtFile('#worker'));
    worker.ref();
    const context = { control: newControl(), threads: this.threads };
    const temporaries: string[] = [];
    let note: string | undefined;
    const timer = setInterval(
      () => onProgress?.(progressOf(context.control), note),
      PROGRESS_INTERVAL_MS,
    );
    try {
      const answer = await new Promise<Answer>((resolve) => {
        const crashed = (reason: string): void =>
          resolve({ error: `The job crashed (${reason}). Nothing was changed; try it again.` });
        signal?.addEventListener('abort', () => resolve({ error: CANCELLED }));
        worker.on(
          'message',
          (message: Answer | { stage: Stage } | { temporary: string } | { note: string }) => {
            if ('temporary' in message) {
              temporaries.push(message.temporary);
              relayTemporary(message.temporary);
            } else if ('stage' in message) onStage?.(message.stage);
            else if ('note' in message) note = message.note;
            else resolve(message);
          },
        );
        worker.on('error', (error) => crashed(messageOf(error)));
        worker.on('exit', (code) => crashed(`exit code ${code}`));
        worker.postMessage({ task, input, context } satisfies TaskMessage<Name>);
      });
      if ('error' in answer) throw new Problem(answer.error);
      return answer.value as TaskOutput<Name>;
    } finally {
      clearInterval(timer);
      // Terminating stops JavaScript. A native kernel stops when it sees the flag.
      cancel(context.control);
      void worker.terminate().then(() => discardAnnounced(temporaries));
      if (this.#warm) this.keepWarm();
    }
  }

  close(): void {
    this.#warm = false;
    void takeSpare()?.terminate();
  }
}
