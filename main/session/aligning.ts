import { existsSync } from 'node:fs';
import type { AlignResponses } from '../../core/api/aligning.ts';
import { IDENTITY } from '../../core/geometry/affine.ts';
import type { Setup } from '../../core/project/alignment.ts';
import { alignmentFrom, warnOfSides } from '../aligning/keeping.ts';
import { alignmentPaths } from '../aligning/exporting.ts';
import type { Bench } from '../aligning/trials.ts';
import { readPoints } from '../files/points.ts';
import { requireWithin } from '../files/scope.ts';
import { insertAlignment, readAlignment, readWarps } from '../project/alignments.ts';
import { protectSources } from '../project/exporting.ts';
import { deleteTemplate, insertTemplate, readTemplates } from '../project/templates.ts';
import { poseFromLandmarks } from '../../core/transform/rigid.ts';
import type { Handlers } from './handlers.ts';
import { packedLayers, storeAbsent, within } from './layers.ts';
import type { Session } from './session.ts';

function benchOf(session: Session, setup: Setup): Bench {
  const pairs = [setup, ...setup.channels].flatMap(({ scan, template }) => [scan, template]);
  const ids = [...pairs, ...[setup.scanMask, setup.templateMask].filter(Boolean)];
  const layers = packedLayers(session, ids);
  return { setup, packed: Object.fromEntries(ids.map((id, n) => [id, layers[n]])) };
}

const kept = (session: Session, id: number): ReturnType<typeof readAlignment> =>
  session.project().read((db) => readAlignment(db, id));

export const ALIGN_HANDLERS: Pick<Handlers, keyof AlignResponses> = {
  async addTemplate(session, { job, ...request }) {
    const { scope } = session.host;
    const reading = session.run(job, 'importTemplate', { scope, ...request });
    const [project, { template, ...remarks }] = await within(session, reading);
    project.write((db) => insertTemplate(db, template));
    return { template: project.read(readTemplates).slice(-1)[0], ...remarks };
  },
  removeTemplate: (session, { project, name }) =>
    session.project(project).write((db) => deleteTemplate(db, name)),
  addSecondAnimal: (session, { job }) =>
    within(session, session.run(job, 'importSecondAnimal', undefined)).then(storeAbsent),
  readLandmarks: ({ host }, { path, frame }) => readPoints(host.scope, path, frame),
  landmarkPose: (_, { landmarks, pose }) => poseFromLandmarks(landmarks, pose ?? IDENTITY),
  register: (session, { job, title, setup }) =>
    session.run(job, 'registerLayers', { title, ...benchOf(session, setup) }),
  jobStage: (session, { job }) => session.stageOf(job),
  readResult: (session, { job, path, setup }) =>
    session.run(job, 'readResult', { scope: session.host.scope, path, ...benchOf(session, setup) }),
  async acceptResult(session, { job, outcome, warps, carried }) {
    const alignment = session.project().read((db) => alignmentFrom(db, outcome));
    const carrying = session.run(job, 'carryLayers', {
      alignment: { ...alignment, warps },
      onto: 'scan',
      layers: packedLayers(session, carried),
      interpolation: 'linear',
      smoothMm: 0,
    });
    const [project, layers] = await within(session, carrying);
    warnOfSides(layers, outcome);
    return project.write((db) => ({
      layers: storeAbsent([project, layers]),
      alignment: insertAlignment(db, alignment, warps),
    }));
  },
  alignmentWarps: (session, { alignment }) =>
    session.project().read((db) => readWarps(db, alignment)),
  async carryLayer(session, { job, layer, ...request }) {
    const [alignment, layers] = [kept(session, request.alignment), packedLayers(session, [layer])];
    const carrying = session.run(job, 'carryLayers', { ...request, alignment, layers });
    const [project, carried] = await within(session, carrying);
    if (request.onto === 'scan') warnOfSides(carried, alignment);
    return storeAbsent([project, carried]);
  },
  jacobianLayer(session, { job, alignment, onto }) {
    const mapping = session.run(job, 'jacobianLayer', {
      alignment: kept(session, alignment),
      onto,
    });
    return within(session, mapping).then(storeAbsent);
  },
  async exportAlignment(session, { job, alignment, path, replace }) {
    const request = { alignment: kept(session, alignment), folder: path };
    const paths = alignmentPaths(request);
    for (const each of [path, ...paths]) requireWithin(session.host.scope, each);
    protectSources(session.project(), paths);
    const existing = replace ? [] : paths.filter(existsSync);
    if (existing.length > 0) return { existing };
    await session.run(job, 'writeAlignment', request);
    return { written: paths };
  },
};
