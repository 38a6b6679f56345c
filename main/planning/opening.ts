import { basename } from 'node:path';
import type { Database } from 'better-sqlite3';
import { describeForeign } from '../../core/formats/foreign.ts';
import { decodeText, undecodableLine } from '../../core/formats/text.ts';
import { readTypedJson } from '../../core/formats/typed-json.ts';
import { planFileSchema, type PlanFile } from '../../core/planning/file/schema.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { Problem } from '../../core/problem.ts';
import { isProjectPath } from '../../core/project/naming.ts';
import type { Context } from '../../native/control.ts';
import { protectedPaths } from '../files/atlases.ts';
import { wholeFile } from '../files/bytes.ts';
import { concerning } from '../files/errors.ts';
import type { PlanPath } from '../files/input-kinds.ts';
import { ANY_FILE } from '../files/scope.ts';
import { sourcePaths } from '../project/layers.ts';
import { Project } from '../project/project.ts';
import { framedPlan } from './framing.ts';
import { studyOfFile } from './from-file.ts';
import { packStudy, planIn, unpackStudy, type WholeStudy } from './from-project.ts';
import { Sources } from './sources.ts';

const MOST_BYTES = 1 << 24;

async function readPlanFile(path: string, name?: string): Promise<PlanFile> {
  if (name !== undefined)
    throw new Problem('It is no project, and holds one plan.', 'Leave out --name.');
  const bytes = await wholeFile(ANY_FILE, path, MOST_BYTES);
  const text = decodeText(bytes);
  if (!/^\s*[{/]/.test(text)) throw describeForeign(bytes, 'a plan in JSON or an .earbar project');
  const line = undecodableLine(bytes);
  if (line) throw new Problem(`Line ${line} is in an unknown encoding.`, 'Save the file as UTF-8.');
  return readTypedJson(text, planFileSchema);
}

function inProject<Value>({ path, protect }: PlanPath, query: (db: Database) => Value): Value {
  const project = new Project(path, 'read');
  try {
    protect(project.read(sourcePaths).flatMap(protectedPaths));
    return project.read(query);
  } finally {
    project.close();
  }
}

const titleOf = (path: string): string => basename(path).replace(/\.json$/i, '');

/** `name` chooses among a project's plans. */
export async function openStudy(
  given: PlanPath,
  name: string | undefined,
  context: Context,
): Promise<WholeStudy> {
  const { path, protect } = given;
  if (isProjectPath(path))
    return unpackStudy(inProject(given, (db) => packStudy(db, planIn(db, name))));
  const sources = new Sources(path, protect, context);
  return concerning(path, async () =>
    studyOfFile(sources, await readPlanFile(path, name), titleOf(path)),
  );
}

/** Only as much as gives the frames, so no skull is made. */
export async function openFrames(
  given: PlanPath,
  name: string | undefined,
  context: Context,
): Promise<{ plan: Plan; doubts: string[] }> {
  const { path, protect } = given;
  if (isProjectPath(path)) {
    const { plan, stale } = await openStudy(given, name, context);
    return { plan, doubts: stale };
  }
  return concerning(path, async () => {
    const [sources, file] = [new Sources(path, protect, context), await readPlanFile(path, name)];
    const { plan } = await framedPlan(sources, file, titleOf(path));
    return { plan, doubts: [...file.stale, ...sources.doubts] };
  });
}
