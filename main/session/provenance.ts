import { dirname } from 'node:path';
import type { ProvenanceResponses } from '../../core/api/provenance.ts';
import { noting, requireWithin, sourcesOf } from '../files/scope.ts';
import { readTable } from '../files/tables.ts';
import { provenanceOf } from '../provenance/provenance.ts';
import { release } from '../release/releasing.ts';
import type { Handlers } from './handlers.ts';

export const PROVENANCE_HANDLERS: Pick<Handlers, keyof ProvenanceResponses> = {
  provenance: (session, { layer }) =>
    session.project().read((db) => provenanceOf(db, layer, { paths: true })),
  async readSourceTable({ host }, { path, bytes }) {
    const scope = noting({ ...host.scope, uploads: bytes ? [{ name: path, bytes }] : [] });
    const warnings: string[] = [];
    return { entries: await readTable(scope, path, warnings), files: sourcesOf(scope), warnings };
  },
  release(session, { job, ...wish }) {
    // It is put together beside its folder.
    for (const each of [wish.path, dirname(wish.path)]) requireWithin(session.host.scope, each);
    return release(session.project(), wish, (contents) =>
      session.run(job, 'composeRelease', contents),
    );
  },
};
