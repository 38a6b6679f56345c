import type { ProvenanceResponses } from '../../core/api/provenance.ts';
import { provenanceOf } from '../provenance/provenance.ts';
import type { Handlers } from './handlers.ts';

export const PROVENANCE_HANDLERS: Pick<Handlers, keyof ProvenanceResponses> = {
  provenance: (session, { layer }) =>
    session.project().read((db) => provenanceOf(db, layer, { paths: true })),
};
