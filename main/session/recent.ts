import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import type { RecentProject } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { damageIn } from '../../core/project/damage.ts';
import {
  fileNameFor,
  stemOf,
  isProjectPath,
  PROJECT_EXTENSION,
} from '../../core/project/naming.ts';
import { writeAtomically } from '../files/atomic.ts';
import { dataFolder } from '../installation.ts';
import { hasEdits } from '../project/journal.ts';
import { takeLock } from '../project/lock.ts';
import { Project } from '../project/project.ts';

const MOST_RECENT = 12;
const MOST_UNEDITED = 3;

const unnamedFolder = (): string => resolve(dataFolder(), 'unnamed');
const listFile = (): string => join(dataFolder(), 'recent.json');

export function isUnnamed(path: string): boolean {
  return dirname(path) === unnamedFolder() && isProjectPath(path);
}

/** An unnamed project is called after one of its layers. */
export function newUnnamedPath(layerName: string): string {
  const stem = stemOf(fileNameFor(layerName.slice(0, 50)));
  return join(unnamedFolder(), `${randomUUID().slice(0, 8)} ${stem}${PROJECT_EXTENSION}`);
}

export function projectName(path: string): string {
  const stem = basename(path).slice(0, -PROJECT_EXTENSION.length);
  return isUnnamed(path) ? stem.slice(stem.indexOf(' ') + 1) : stem;
}

function namedPaths(): string[] {
  try {
    return z.array(z.string()).parse(JSON.parse(readFileSync(listFile(), 'utf8')));
  } catch {
    return [];
  }
}

export async function rememberProject(path: string): Promise<void> {
  if (isUnnamed(path)) return;
  const json = JSON.stringify([...new Set([path, ...namedPaths()])].slice(0, MOST_RECENT));
  // A project must open even where the list cannot be written.
  await writeAtomically(listFile(), (file) => writeFile(file, json)).catch(() => undefined);
}

/** Every unnamed project, and the named ones last opened; newest first. */
export function recentProjects(): RecentProject[] {
  const names = existsSync(unnamedFolder()) ? readdirSync(unnamedFolder()) : [];
  const changed = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return [...names.map((name) => join(unnamedFolder(), name)), ...namedPaths()]
    .filter((path) => isProjectPath(path) && existsSync(path))
    .map((path) => ({
      path,
      name: projectName(path),
      unnamed: isUnnamed(path),
      modified: Math.max(changed(path), changed(`${path}-wal`)),
    }))
    .sort((a, b) => b.modified - a.modified);
}

export function discardUnnamed(path: string): void {
  const unlock = isUnnamed(path) && takeLock(path);
  if (!unlock) {
    throw new Problem(
      `${path}: Only unnamed work that is not open can be discarded.`,
      'Close it first.',
    );
  }
  for (const ending of ['', '-wal', '-shm']) rmSync(path + ending, { force: true });
  unlock();
}

function wasOnlyLookedAt(path: string): boolean {
  if (existsSync(`${path}-lock`)) return false;
  let project: Project | undefined;
  try {
    project = new Project(path, 'read');
    const { landmarks, pose } = project.view().draft;
    const edited = project.read(hasEdits) || landmarks.length > 0 || pose !== null;
    return !edited && damageIn(project.readOnly) === null;
  } catch {
    return false;
  } finally {
    project?.close();
  }
}

/** Looking at files copies them into a project. Only the last few such copies are kept. */
export function pruneUnedited(): void {
  const unedited = recentProjects().filter(({ path, unnamed }) => unnamed && wasOnlyLookedAt(path));
  for (const { path } of unedited.slice(MOST_UNEDITED)) discardUnnamed(path);
}
