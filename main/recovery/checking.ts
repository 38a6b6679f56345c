import { realpathSync } from 'node:fs';
import type { Losses } from '../../core/api/recovery.ts';
import { Problem } from '../../core/problem.ts';
import { damageIn } from '../../core/project/damage.ts';
import { writeAtomically } from '../files/atomic.ts';
import { problemWith } from '../files/errors.ts';
import { Project, requireNewProjectPath, writeNew } from '../project/project.ts';
import { allFlaws } from './flaws.ts';
import { mend } from './mending.ts';
import { openPages } from './pages.ts';
import { salvage } from './salvaging.ts';

/** None for a sound project. A file that is no project, or a newer Earbar's, is refused. */
export function checkProject({ path }: { path: string }): string[] {
  let project: Project | undefined;
  try {
    project = new Project(path, 'read');
    return project.read(allFlaws);
  } catch (error) {
    const cause = damageIn(error);
    if (cause === null) throw error;
    return [cause.replace(`${path}: `, '')];
  } finally {
    project?.close();
  }
}

function rebuild(path: string, temporary: string, losses: Losses): void {
  const pages = openPages(realpathSync(path));
  try {
    writeNew(temporary, (db) => {
      db.pragma('foreign_keys = OFF');
      db.transaction(() => Object.assign(losses, mend(db, salvage(pages, db))))();
      // What was mended lies behind the images.
      db.exec('VACUUM');
    });
  } finally {
    pages.close();
  }
}

/** Writes all that can be saved into a new project. A sound one is simply copied. */
export async function recoverProject(request: {
  path: string;
  into: string;
}): Promise<Losses & { flaws: string[] }> {
  const { path, into } = request;
  requireNewProjectPath(into);
  const result = { flaws: checkProject(request), lost: [], restored: [], lostVoxels: [] };
  if (result.flaws.length === 0) {
    const project = new Project(path, 'read');
    await project.copyTo(into).finally(() => project.close());
    return result;
  }
  try {
    await writeAtomically(into, (temporary) => rebuild(path, temporary, result));
  } catch (error) {
    const { message } = problemWith(into, error);
    throw new Problem(`${path}: ${result.flaws.join(' ')}`, `Recovering it into ${message}`);
  }
  return result;
}
