import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Baseline } from '../../core/api/comparing.ts';
import { Problem } from '../../core/problem.ts';
import { readChunks, readLayers } from './layers.ts';
import { readPlans } from './plans.ts';
import { Project } from './project.ts';
import { readVersions } from './versions.ts';

export function baselineOf(db: Database, title: string): Baseline {
  const layers = readLayers(db)
    .filter((layer) => layer.kind === 'labels')
    .map((layer) => ({ layer: { ...layer, sourcePath: '' }, chunks: readChunks(db, layer.id) }));
  return { title, layers, plans: readPlans(db) };
}

/** Uses a project, and closes it whatever happens. */
export function withProject<T>(project: Project, work: (project: Project) => T): T {
  try {
    return work(project);
  } finally {
    project.close();
  }
}

export function baselineAt(project: Project, revision: number): Baseline {
  const version = project.read(readVersions).find((each) => each.revision === revision);
  const title = version?.name ?? `Step ${revision}`;
  return project.readAt(revision, (db) => baselineOf(db, title));
}

/** Opens a second project, which is only read. */
export function openBeside(own: Project, path: string): Project {
  if (existsSync(path) && realpathSync(path) === realpathSync(own.path))
    throw new Problem(`${path}: It is this project itself.`, 'Choose another one, or a version.');
  return new Project(path, 'read');
}

export function baselineNow(project: Project): Baseline {
  return project.read((db) => baselineOf(db, basename(project.path)));
}
