import { TASKS } from '../../main/jobs/tasks.ts';
import { newControl } from '../../native/control.ts';

/** Runs a job in this thread, which spares it a worker's start. It gets copies, as a worker does. */
export async function runHere(task: string, input: unknown, threads: number) {
  const context = { control: newControl(), threads };
  return structuredClone(await TASKS[task](structuredClone(input), context));
}
