import type { NETWORK_REQUESTS } from '../../core/api/networks.ts';
import type { Handlers } from './handlers.ts';
import { packedLayers, storeAbsent, within } from './layers.ts';

export const NETWORK_HANDLERS: Pick<Handlers, keyof typeof NETWORK_REQUESTS> = {
  async runNetworks(session, { job, ...request }) {
    const [packed] = packedLayers(session, [request.scan]);
    const run = { ...request, packed, scope: session.host.scope };
    const running = session.run(job, 'networksOnLayer', run);
    const [project, { made, ...proposal }] = await within(session, running);
    return { ...proposal, added: storeAbsent([project, made]) };
  },
};
