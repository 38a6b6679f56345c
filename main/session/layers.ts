import { Problem } from '../../core/problem.ts';
import type { Layer } from '../../core/project/layer.ts';
import { distinct } from '../../core/wording.ts';
import { insertLayer, readLayer, readLayers, readPacked } from '../project/layers.ts';
import type { PackedLayer } from '../project/packing.ts';
import type { Project } from '../project/project.ts';
import type { Session } from './session.ts';

export function packedLayers(session: Session, ids: number[]): PackedLayer[] {
  return session.project().read((db) => ids.map((id) => readPacked(db, id, 'stored')));
}

/** Waits for a job, and gives the project that it was started in if that is still open. */
export async function within<T>(session: Session, job: Promise<T>): Promise<[Project, T]> {
  const { openId } = session;
  const made = await job;
  if (session.openId === openId) return [session.project(), made];
  throw new Problem(
    'The project was left or saved elsewhere while a job ran, so nothing was added to it.',
    'Do that step again.',
  );
}

/** A name that a layer has already is numbered, unless that layer is `leaving`. */
export function storeAbsent(
  [project, layers]: [Project, PackedLayer[]],
  leaving: number[] = [],
): Layer[] {
  return project.write((db) => {
    const taken = new Set(
      readLayers(db).flatMap(({ id, name }) => (leaving.includes(id) ? [] : name)),
    );
    return layers.map((packed) => {
      packed.layer.name = distinct(packed.layer.name, taken);
      return readLayer(db, insertLayer(db, packed, false), 'stored');
    });
  });
}
