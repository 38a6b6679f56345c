import { existsSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import type { Responses } from '../../core/api/contract.ts';
import type { LayerInput } from '../../core/api/operation.ts';
import type { SurfaceProposal, SurfaceResponses } from '../../core/api/surfaces.ts';
import { Problem } from '../../core/problem.ts';
import type { Change } from '../../core/project/edit.ts';
import { writeBytes } from '../files/atomic.ts';
import { requireWithin } from '../files/scope.ts';
import type { Source } from '../jobs/on-surfaces.ts';
import { operationById } from '../operations/index.ts';
import { projectInputs } from '../operations/operation.ts';
import { readAlignment } from '../project/alignments.ts';
import { protectSources } from '../project/exporting.ts';
import { readFamilies, stateOf } from '../project/families.ts';
import { inOtherFrame } from '../project/frame-switching.ts';
import { readFrames, readPacked } from '../project/layers.ts';
import { floatsOf, integersOf, meshOf } from '../project/piece-packing.ts';
import { describePiece, insertPiece, presentPieces, readPiece } from '../project/pieces.ts';
import { surfacesOf, type PlacedPiece } from '../project/pieces.ts';
import { placeResults } from '../project/placing-results.ts';
import { readPackedTemplate } from '../segmenting/template.ts';
import type { Handlers } from './handlers.ts';
import { storeAbsent, within } from './layers.ts';
import type { Session } from './session.ts';

const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

function sourceOf(db: Database, { kind }: LayerInput, id: number): Source {
  if (kind === 'mesh' || kind === 'vertexData') return readPiece(db, id);
  if (kind === 'template') return readPackedTemplate(db, id);
  if (kind !== 'transform') return readPacked(db, id, 'stored');
  const { names, assessment, fixed, moving, affine, warps } = readAlignment(db, id);
  const name = `${names.scan} to ${names.template}`;
  return {
    name,
    path: name,
    value: { fixed, moving, affine, warps, verdict: assessment?.verdict },
  };
}

/** Stores pieces as absent, and gives the changes that put them in the place of those of their state or name. */
export function propose(
  db: Database,
  placed: PlacedPiece[],
): Pick<SurfaceProposal, 'changes' | 'surfaces' | 'pieces'> {
  const rows = placed.map((each) => ({ ...each, id: insertPiece(db, each, false) }));
  const present = presentPieces(db);
  const replaced = present.filter((old) =>
    rows.some(
      (row) =>
        row.home.id === old.home.id &&
        (stateOf(row) ? stateOf(row) === stateOf(old) : row.piece.name === old.piece.name),
    ),
  );
  const changes = [...rows, ...replaced].map(({ id }, n): Change => {
    return { kind: 'presence', layer: id, present: n < rows.length };
  });
  const surfaces = surfacesOf([...present.filter((old) => !replaced.includes(old)), ...rows]);
  return { changes, surfaces, pieces: rows.map(({ id }) => id) };
}

/** `write` returns warnings. */
export async function exportFile(
  session: Session,
  { path, replace }: { path: string; replace: boolean },
  write: () => Promise<string[] | void>,
): Promise<Responses['exportLayer']> {
  requireWithin(session.host.scope, path);
  protectSources(session.project(), [path]);
  if (!replace && existsSync(path)) return { existing: [path] };
  return { written: [path], warnings: (await write()) ?? [] };
}

export const SURFACE_HANDLERS: Pick<Handlers, keyof SurfaceResponses> = {
  surfaceShape: (session, { id }) =>
    session.project().read((db) => {
      const { piece, frames } = readPiece(db, id);
      if (piece.kind !== 'shape') throw new Problem(`${piece.name} is no shape.`);
      return meshOf(frames);
    }),
  surfaceMap: (session, { id, map }) =>
    session.project().read((db) => {
      const [{ piece }, [frame]] = [describePiece(db, id), readFrames(db, id, map)];
      if (piece.kind === 'shape' || !frame)
        throw new Problem(`${piece.name} has no map ${map + 1}.`);
      return piece.kind === 'labels' ? integersOf(frame) : floatsOf(frame);
    }),
  async runOnSurfaces(session, { job, inputs, ...run }) {
    const operation = operationById(run.operation);
    const ports = projectInputs(operation);
    const stray = Object.keys(inputs).find((key) => !ports.some(({ name }) => name === key));
    if (stray) throw new Problem(`${operation.title} has no input "${stray}".`);
    // As a write, this refuses a read-only project now, and not after a long job.
    const given = session
      .project()
      .write((db) => ports.map((p) => (inputs[p.name] ?? []).map((id) => sourceOf(db, p, id))));
    const sources = Object.fromEntries(ports.map(({ name }, n) => [name, given[n]]));
    const running = session.run(job, 'runOnSurfaces', { ...run, sources });
    const [project, { made, ...result }] = await within(session, running);
    const through = ports.filter(({ kind }) => kind === 'transform').map(({ name }) => name);
    result.provenance.alignments = through.flatMap((name) => inputs[name] ?? []);
    result.provenance.inputs = Object.fromEntries(
      Object.entries(inputs).filter(([name]) => !through.includes(name)),
    );
    const used = given.flat().filter((each) => 'home' in each);
    const brain = given.flat().find((each) => 'layer' in each)?.layer.name;
    const [pieces, layers] = [made.filter((m) => 'piece' in m), made.filter((m) => 'layer' in m)];
    const placed = placeResults(project.read(readFamilies), pieces, used, brain);
    return project.write((db) => {
      return { ...result, ...propose(db, placed), added: storeAbsent([project, layers]) };
    });
  },
  switchFrame: (session, { id }) =>
    session.project().write((db) => {
      const [shape, present] = [readPiece(db, id), presentPieces(db)];
      const others = present.filter((row) => row.id !== id);
      const alone = others.every(({ home }) => home.id !== shape.home.id);
      const switched = inOtherFrame(shape, alone);
      const row = { ...switched, id: insertPiece(db, switched, false) };
      return { id: row.id, surfaces: surfacesOf([...others, row]) };
    }),
  exportPiece(session, { job, id, ...target }) {
    const request = {
      packed: session.project().read((db) => readPiece(db, id)),
      path: target.path,
    };
    return exportFile(session, target, () => session.run(job, 'writePiece', request));
  },
  exportMeshes: (session, { job, ...request }) =>
    exportFile(session, request, () => session.run(job, 'writeParts', request)),
  exportFigure(session, { png, ...target }) {
    const { path } = target;
    if (!/\.png$/i.test(path))
      throw new Problem(`${path}: A figure is written as PNG.`, 'End the name in .png.');
    if (PNG_SIGNATURE.some((byte, n) => png[n] !== byte))
      throw new Problem('The figure could not be drawn.', 'Choose a smaller size.');
    return exportFile(session, target, () => writeBytes(path, png));
  },
};
