import type { BATCH_REQUESTS } from '../../core/api/batch.ts';
import type { Handlers } from './handlers.ts';

export const BATCH_HANDLERS: Pick<Handlers, keyof typeof BATCH_REQUESTS> = {
  runBatch: (session, { job, scans, template, folder, ...run }) =>
    session.cancellable(job, async (signal) => {
      const { runBatch } = await import('../batch/animals/batch.ts');
      const { localExecutor } = await import('../batch/local.ts');
      const { scope, pool } = session.host;
      const files = { inputs: { scan: scans, template }, outputs: { out: folder } };
      const { report, written } = await runBatch(
        { ...run, ...files, scope, tables: [], allLevels: false },
        localExecutor(pool.threads),
        {
          signal,
          onProgress: (fraction, note) =>
            session.host.emit({ kind: 'progress', job, fraction, note }),
        },
      );
      return { report, page: written[0] };
    }),
};
