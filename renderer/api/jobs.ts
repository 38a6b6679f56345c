import { reactive } from 'vue';
import { call } from './call.ts';

/** The running jobs, by id. */
export const jobs = reactive(
  new Map<string, { title: string; fraction: number; stages: number; note?: string }>(),
);

export async function runJob<T>(title: string, start: (job: string) => Promise<T>): Promise<T> {
  const job = crypto.randomUUID();
  jobs.set(job, { title, fraction: 0, stages: 0 });
  try {
    return await start(job);
  } finally {
    jobs.delete(job);
  }
}

export function cancelJob(job: string): Promise<void> {
  return call('cancelJob', { job });
}

export function isBusy(title: string): boolean {
  return [...jobs.values()].some((job) => job.title === title);
}
