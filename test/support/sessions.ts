import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { corticalMesh, type SurfaceState } from '../../core/mesh/stored.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { writeMesh } from '../../main/files/meshes.ts';
import { writeVertexData } from '../../main/files/vertex-data.ts';
import { answer } from '../../main/session/handlers.ts';
import { Session } from '../../main/session/session.ts';
import { runHere } from './jobs.ts';
import { data } from './places.ts';
import { scratch } from './scratch.ts';
import { globeMesh } from './sheets.ts';

const POOL = { run: (task, input) => runHere(task, input, 1), close: () => undefined };

/** A session that may reach one scratch folder and the public data, and the calls that a page makes. */
export function newSession(folder = scratch()) {
  vi.stubEnv('EARBAR_HOME', join(folder, '.home'));
  const scope = { roots: [folder, data.folder], uploads: [] };
  const session = new Session({ pool: POOL, scope, emit: () => undefined });
  onTestFinished(() => session.close());
  const call = async (method: string, request = {}) => {
    const { value, error } = await answer(session, method, { job: 'job', ...request });
    if (error) throw new Error(error);
    return value;
  };
  const journal = (method: string, more = {}) => {
    const { id, history } = session.state();
    const key = crypto.randomUUID();
    return call(method, { project: id, revision: history.revision, key, ...more });
  };
  const commit = (changes: object[]) => journal('commit', { edit: { title: 'Edit', changes } });
  const at = (name: string) => join(folder, name);
  return {
    folder,
    session,
    at,
    call,
    journal,
    commit,
    state: () => session.state(),
    open: (paths: string[], more = {}) => call('openFiles', { paths, uploads: [], ...more }),
    /** Runs an operation, and commits what it proposes. */
    async run(operation: string, inputs: object, parameters = {}, more = {}) {
      const proposal = await call('runOnSurfaces', { operation, inputs, parameters, ...more });
      await commit([...proposal.added.map(({ id }) => presence(id, true)), ...proposal.changes]);
      return proposal;
    },
    mesh: (name: string, mesh: Mesh) => writeMesh(at(name), mesh).then(() => at(name)),
    overlay: (name: string, value) => writeVertexData(at(name), value).then(() => at(name)),
  };
}

export const presence = (layer: number, present: boolean) => ({ kind: 'presence', layer, present });

/** An egg beside the midline. Both sides have the same triangles, as on a standard mesh. */
export function hemisphere(state: SurfaceState, side: 'left' | 'right', mm: number, splits = 2) {
  const middleMm = side === 'left' ? -12 : 12;
  const mesh = globeMesh(2 ** splits, ([x, y, z]) => [middleMm + mm * x, 1.5 * mm * y, mm * z]);
  return corticalMesh(mesh, state, side);
}

/** Each surface's name, with the names of its shapes and overlays. */
export function outline({ surfaces }) {
  return Object.fromEntries(
    surfaces.map(({ name, shapes, overlays }) => [
      name,
      [...shapes, ...overlays].map((piece) => piece.name).join(', '),
    ]),
  );
}
