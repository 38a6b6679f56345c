import type { LibraryResponses } from '../../core/api/library.ts';
import { Problem } from '../../core/problem.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { provenanceOf } from '../jobs/on-layer.ts';
import { libraryFolder, withStaging } from '../library/folders.ts';
import { listTemplates } from '../library/listing.ts';
import { listPairs, removeFromLibrary, removePair } from '../library/pairs.ts';
import { templateCarry } from '../operations/template-carry.ts';
import { found, join, readFamilies } from '../project/families.ts';
import { readPiece, readSurfaces } from '../project/pieces.ts';
import type { Handlers } from './handlers.ts';
import { packedLayers, storeAbsent, within } from './layers.ts';
import { propose } from './surfaces.ts';

export const LIBRARY_HANDLERS: Pick<Handlers, keyof LibraryResponses> = {
  library: async () => ({
    folder: libraryFolder(),
    templates: await listTemplates(),
    pairs: await listPairs(),
  }),
  addToLibrary: (session, { job, ...request }) =>
    withStaging((staging) =>
      session.run(job, 'takeIn', { scope: session.host.scope, staging, ...request }),
    ),
  removeFromLibrary: async (_, { name }) => void (await removeFromLibrary(name)),
  pairTemplates: (session, { job, ...request }) =>
    withStaging((staging) =>
      session.run(job, 'pairTemplates', {
        ...request,
        type: 'nonlinear',
        scope: session.host.scope,
        staging,
      }),
    ),
  unpairTemplates: (_, { moving, fixed }) => removePair(moving, fixed),
  carryPoint: (session, { job, ...request }) => session.run(job, 'carryPoint', request),
  async carryBetween(session, { job, layer, surface, from, to }) {
    const source = session
      .project()
      .read(readSurfaces)
      .find(({ id }) => id === surface);
    const [ofLayer, ofSurface] = [
      layer === undefined ? [] : [layer],
      piecesOf(source ? [source] : []).map(({ id }) => id),
    ];
    if (ofLayer.length + ofSurface.length === 0)
      throw new Problem('There is nothing to carry.', 'Choose a layer or a surface.');
    const given = session.project().read((db) => ofSurface.map((id) => readPiece(db, id)));
    const request = { from, to, layers: packedLayers(session, ofLayer), pieces: given };
    const carrying = session.run(job, 'carryContent', request);
    const [project, { layers, pieces, route, warnings }] = await within(session, carrying);
    const family =
      source && found(project.read(readFamilies), `${source.name} in ${to}`, pieces[0]);
    const placed = family ? pieces.map((piece) => join(family, piece)) : [];
    const provenance = {
      ...provenanceOf(templateCarry, { from, to, route }),
      inputs: { in: [...ofLayer, ...ofSurface] },
    };
    const report = {
      lines: [`Carried ${route}. The copy lines up only with what lies in ${to}.`],
      warnings,
    };
    return project.write((db) => ({
      ...propose(db, placed),
      added: storeAbsent([project, layers]),
      provenance,
      report,
    }));
  },
  async openTemplate(session, { job, ...request }) {
    await session.addOrStart(request.name, await session.run(job, 'importEntry', request));
    return session.state();
  },
};
