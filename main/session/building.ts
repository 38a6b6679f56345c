import type { BUILD_REQUESTS } from '../../core/api/building.ts';
import { Problem } from '../../core/problem.ts';
import type { Handlers } from './handlers.ts';
import { storeAbsent, within } from './layers.ts';

export const BUILD_HANDLERS: Pick<Handlers, keyof typeof BUILD_REQUESTS> = {
  surveySections: (session, { job, ...files }) =>
    session.run(job, 'surveySections', { ...files, scope: session.host.scope }),
  async stackSections(session, { job, ...request }) {
    const stacking = session.run(job, 'stackFiles', { ...request, scope: session.host.scope });
    const [project, { made, ...proposal }] = await within(session, stacking);
    return { ...proposal, added: storeAbsent([project, made]) };
  },
  keepHeld(session, { job }) {
    const { held } = session;
    if (held?.job !== job) throw new Problem('That preview is gone.', 'Preview it again.');
    const added = storeAbsent([session.project(), held.made]);
    session.held = null;
    return added;
  },
};
