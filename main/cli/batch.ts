import type { Command } from 'commander';
import { KINDS } from '../batch/animals/kinds.ts';
import { ANY_FILE } from '../files/scope.ts';
import type { FileResult, FileRun } from '../jobs/on-files.ts';
import { interruptibly } from './interrupting.ts';
import { wholeNumber } from './options.ts';
import { announce, withProgress } from './printing.ts';

export interface BatchOptions {
  threads?: number;
  jobs?: number;
  skipT2?: boolean;
}

export const MANY_SCANS = 'Several, a list of them or a BIDS folder give BIDS derivatives.';

export function addBatchOptions(command: Command, operation: string): void {
  command.option(
    '--jobs <n>',
    'Of many scans, how many run at once. Without it, one for each thread and 4 GB.',
    wholeNumber(1, 1024),
  );
  if (KINDS[operation]?.partner) command.option('--skip-t2', 'Leave out the T2s of a BIDS folder.');
}

export async function runOnMany(
  run: FileRun,
  { threads, jobs, skipT2 }: BatchOptions,
): Promise<FileResult> {
  const [{ runBatch }, { localExecutor }] = await Promise.all([
    import('../batch/animals/batch.ts'),
    import('../batch/local.ts'),
  ]);
  return interruptibly((signal) =>
    withProgress((onProgress) =>
      runBatch({ ...run, scope: ANY_FILE, skipT2 }, localExecutor(threads, jobs), {
        signal,
        onProgress,
        onOutcome: ({ name }, { status }) => announce(`${name}: ${status}`),
      }),
    ),
  );
}
