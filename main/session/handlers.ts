import { existsSync } from 'node:fs';
import { z } from 'zod';
import { REQUESTS } from '../../core/api/contract.ts';
import type { Answer, Method, Request, Responses } from '../../core/api/contract.ts';
import { writeSheet } from '../../core/formats/csv.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { fileNameFor } from '../../core/project/naming.ts';
import { writeBytes } from '../files/atomic.ts';
import { concerning } from '../files/errors.ts';
import { listFolder } from '../files/folders.ts';
import { isWithin, requireWithin } from '../files/scope.ts';
import { readTable } from '../files/tables.ts';
import { VERSION } from '../installation.ts';
import { OPERATIONS } from '../operations/index.ts';
import { describe } from '../operations/operation.ts';
import { exportPaths, protectSources } from '../project/exporting.ts';
import { describeLayer, readChunks, readPacked } from '../project/layers.ts';
import { ALIGN_HANDLERS } from './aligning.ts';
import { BUILD_HANDLERS } from './building.ts';
import { BATCH_HANDLERS } from './batch.ts';
import { NETWORK_HANDLERS } from './networks.ts';
import { DOWNLOAD_HANDLERS } from './downloading.ts';
import { DICOM_HANDLERS } from './dicom.ts';
import { HISTORY_HANDLERS } from './history.ts';
import { COMPARE_HANDLERS } from './comparing.ts';
import { IMAGE_HANDLERS } from './images.ts';
import { packedLayers, storeAbsent, within } from './layers.ts';
import { exportLevels } from './levels.ts';
import { LIBRARY_HANDLERS } from './library.ts';
import { PLAN_HANDLERS } from './planning.ts';
import { PROVENANCE_HANDLERS } from './provenance.ts';
import { discardUnnamed, recentProjects } from './recent.ts';
import { RECOVERY_HANDLERS } from './recovery.ts';
import { REMARK_HANDLERS } from './remarks.ts';
import { REPAIR_HANDLERS } from './repair.ts';
import { REVIEW_FILE_HANDLERS } from './review-file.ts';
import { SEGMENT_HANDLERS } from './segmenting.ts';
import type { Session } from './session.ts';
import { SURFACE_HANDLERS } from './surfaces.ts';
import { TABLE_HANDLERS } from './tables.ts';

type Handler<M extends Method> = (
  session: Session,
  request: Request<M>,
) => Responses[M] | Promise<Responses[M]>;

export type Handlers = { [M in Method]: Handler<M> };

const HANDLERS: Handlers = {
  ...ALIGN_HANDLERS,
  ...BUILD_HANDLERS,
  ...NETWORK_HANDLERS,
  ...BATCH_HANDLERS,
  ...COMPARE_HANDLERS,
  ...DOWNLOAD_HANDLERS,
  ...DICOM_HANDLERS,
  ...HISTORY_HANDLERS,
  ...IMAGE_HANDLERS,
  ...LIBRARY_HANDLERS,
  ...PLAN_HANDLERS,
  ...RECOVERY_HANDLERS,
  ...PROVENANCE_HANDLERS,
  ...REMARK_HANDLERS,
  ...REPAIR_HANDLERS,
  ...REVIEW_FILE_HANDLERS,
  ...SEGMENT_HANDLERS,
  ...SURFACE_HANDLERS,
  ...TABLE_HANDLERS,
  async start(session, { client }) {
    const problem = await session.launched;
    session.launched = Promise.resolve(null);
    session.host.emit({ kind: 'started', client });
    session.showPast(null);
    const project = session.isOpen ? session.state() : null;
    const dicom = session.launchedDicom.splice(0);
    return { project, problem, dicom, operations: OPERATIONS.map(describe), version: VERSION };
  },
  recentProjects: ({ host }) =>
    recentProjects().filter(({ unnamed, path }) => unnamed || isWithin(host.scope, path)),
  async openFiles(session, { job, paths, uploads, readOnly, ...choices }) {
    const scope = { ...session.host.scope, uploads };
    const names = uploads.map(({ name }) => name);
    await session.open(job, { scope, paths: [...paths, ...names], ...choices }, readOnly);
    return session.state();
  },
  async openDemo(session, { job }) {
    await session.openDemo(job);
    return session.state();
  },
  closeProject: (session) => session.closeProject(),
  async nameProject(session, { path }) {
    requireWithin(session.host.scope, path);
    await session.saveAs(path);
    return session.state();
  },
  discardUnnamed: (_, { path }) => discardUnnamed(path),
  newLabelLayer(session, { like, name, table }) {
    const { grid, header } = session.project().read((db) => describeLayer(db, like));
    const origin = { name, fileName: fileNameFor(name), sourcePath: '', warnings: [], notice: '' };
    const geometry = { grid, header: { ...header, extraDims: [], description: '' } };
    const layer = { kind: 'labels' as const, table, sources: [], ...origin, ...geometry };
    session.project().addLayers([{ layer, chunks: [] }]);
    return session.state();
  },
  readTable: ({ host: { scope } }, file) =>
    'path' in file
      ? readTable(scope, file.path)
      : readTable({ ...scope, uploads: [file] }, file.name),
  labelVoxels: (session, { layer }) => session.project().read((db) => readChunks(db, layer)),
  commit: (session, write) => session.projectToEdit(write.project).commit(write, write.edit),
  undo: (session, write) => session.projectToEdit(write.project).step('undo', write),
  redo: (session, write) => session.projectToEdit(write.project).step('redo', write),
  async runOperation(session, { job, inputs = {}, hold, ...run }) {
    const packed = session.project().read((db) => readPacked(db, run.layer));
    const others = Object.entries(inputs).map(([name, ids]) => [name, packedLayers(session, ids)]);
    const request = { ...run, packed, others: Object.fromEntries(others) };
    const [project, { made, ...proposal }] = await within(
      session,
      session.run(job, 'runOnLayer', request),
    );
    proposal.provenance.inputs = { layer: [run.layer], ...inputs };
    const [first] = made;
    if (hold && first && 'chunks' in first) {
      session.held = { job, made };
      const { grid, table } = first.layer;
      return { ...proposal, added: [], held: { job, grid, table, chunks: first.chunks } };
    }
    return { ...proposal, added: made.length > 0 ? storeAbsent([project, made]) : [] };
  },
  cancelJob: (session, { job }) => session.cancel(job),
  async exportLayer(session, { job, layer, path, allLevels, replace }) {
    const packed = session.project().read((db) => readPacked(db, layer));
    requireWithin(session.host.scope, path);
    const paths = exportPaths(session.project(), packed.layer, path);
    for (const each of paths) requireWithin(session.host.scope, each);
    const existing = replace ? [] : paths.filter(existsSync);
    if (existing.length > 0) return { existing };
    const warnings = await session.run(job, 'writeLayer', { packed, path, allLevels });
    return { written: paths, warnings };
  },
  async exportTable(session, { path, columns, rows, replace }) {
    requireWithin(session.host.scope, path);
    protectSources(session.project(), [path]);
    if (!replace && existsSync(path)) return { existing: [path] };
    await writeBytes(path, writeSheet(columns, rows));
    return { written: [path] };
  },
  exportLevels,
  listFolder: ({ host }, { path }) => concerning(path, () => listFolder(host.scope, path)),
  choosePaths({ host }, request) {
    if (!host.choosePaths) throw new Problem('Only the desktop app has system dialogs.');
    return host.choosePaths(request);
  },
};

function handle<M extends Method>(
  session: Session,
  method: M,
  message: unknown,
): ReturnType<Handler<M>> {
  const { data, error } = REQUESTS[method].safeParse(message);
  if (error) throw new Problem(`The ${method} request is malformed.`, z.prettifyError(error));
  return HANDLERS[method](session, data as Request<M>);
}

/** Checks a message from the renderer and answers it. Every transport ends here. */
export async function answer(session: Session, method: unknown, message: unknown): Promise<Answer> {
  if (typeof method !== 'string' || !Object.hasOwn(REQUESTS, method)) {
    return { error: `There is no method "${String(method)}".` };
  }
  try {
    return { value: (await handle(session, method as Method, message)) ?? null };
  } catch (error) {
    session.noteFailure(error);
    return { error: messageOf(error) };
  }
}
