import type { LibraryResponses } from '../../core/api/library.ts';
import { requireEntry } from '../library/entries.ts';
import { libraryFolder, uninstall, withStaging } from '../library/folders.ts';
import { listTemplates } from '../library/listing.ts';
import type { Handlers } from './handlers.ts';

export const LIBRARY_HANDLERS: Pick<Handlers, keyof LibraryResponses> = {
  library: async () => ({ folder: libraryFolder(), templates: await listTemplates() }),
  addToLibrary: (session, { job, ...request }) =>
    withStaging((staging) =>
      session.run(job, 'takeIn', { scope: session.host.scope, staging, ...request }),
    ),
  removeFromLibrary: (_, { name }) => uninstall(requireEntry(name).place),
  async openTemplate(session, { job, ...request }) {
    await session.addOrStart(request.name, await session.run(job, 'importEntry', request));
    return session.state();
  },
};
