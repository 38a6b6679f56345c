import { announceTemporaries, discardAnnounced } from '../files/atomic.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns Ctrl+C into a cancellation, so that the work can clear up after itself. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  for (const name of SIGNALS) process.on(name, stop);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
}

/**
 * Has Ctrl+C remove half-written files before it ends the process. It listens only once there is
 * such a file, as a signal that has a listener must wait for a busy thread.
 */
export function tidyWhenInterrupted(): void {
  const announced: string[] = [];
  const stop = (name: NodeJS.Signals): void => {
    // The server and `interruptibly` end their work themselves.
    if (process.listenerCount(name) > 1) return;
    discardAnnounced(announced);
    process.off(name, stop);
    // Windows cannot send a hang-up.
    process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : name);
  };
  announceTemporaries((path) => {
    if (announced.push(path) === 1) for (const name of SIGNALS) process.on(name, stop);
  });
}
