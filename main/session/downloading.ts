import type { DownloadResponses } from '../../core/api/downloading.ts';
import { sourceOf } from '../download/packages.ts';
import type { Handlers } from './handlers.ts';

// Loaded when wanted, so that no start waits for TLS.
export const DOWNLOAD_HANDLERS: Pick<Handlers, keyof DownloadResponses> = {
  downloadOffers: async () => (await import('../download/templates.ts')).listOffers(),
  downloadSize: (session, { job, id }) =>
    session.cancellable(job, async (signal) => {
      const { sizeAt } = await import('../download/fetching.ts');
      return sizeAt(sourceOf(id), { signal });
    }),
  downloadTemplate: (session, { job, id }) =>
    session.cancellable(job, async (signal) => {
      const { downloadTemplate } = await import('../download/templates.ts');
      const onProgress = (fraction: number, note: string): void =>
        session.host.emit({ kind: 'progress', job, fraction, note });
      return downloadTemplate(session.host.pool, { id }, { signal, onProgress });
    }),
};
