import { join } from 'node:path';
import { writePlanFile } from '../../core/planning/file/writing.ts';
import { plainName } from '../../core/project/surface-names.ts';
import { writeBytes } from '../files/atomic.ts';
import { exportedNames, protectSources } from '../project/exporting.ts';
import { readPlans } from '../project/plans.ts';
import type { Project } from '../project/project.ts';
import { packStudy, unpackStudy } from './from-project.ts';

/** A plan file for each plan, which names the layers and surfaces that `exportProject` writes beside it. */
export async function exportPlans(
  project: Project,
  folder: string,
  format?: string,
): Promise<{ written: string[]; warnings: string[] }> {
  const [written, warnings, names] = [
    [] as string[],
    [] as string[],
    exportedNames(project, format),
  ];
  for (const [n, plan] of project.read(readPlans).entries()) {
    const study = unpackStudy(project.read((db) => packStudy(db, plan)));
    const path = join(folder, `${plainName(`plan_${n + 1}_${plan.name.slice(0, 60)}`)}.json`);
    protectSources(project, [path]);
    await writeBytes(path, writePlanFile(study, names));
    written.push(path);
    warnings.push(...study.stale.map((text) => `${path}: ${text}`));
  }
  return { written, warnings };
}
