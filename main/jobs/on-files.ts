import { basename } from 'node:path';
import type { Report } from '../../core/api/operation.ts';
import { atlasAtLevel, underivedVoxels } from '../../core/formats/atlas.ts';
import { levelCount } from '../../core/labels/hierarchy.ts';
import { Problem } from '../../core/problem.ts';
import type { Context } from '../../native/control.ts';
import { atlasPaths, nameLabels, noticeFor } from '../files/atlases.ts';
import { protectedPaths, writeImageOrAtlas } from '../files/atlases.ts';
import { refuseToReplace } from '../files/atomic.ts';
import { concerning } from '../files/errors.ts';
import { ANY_FILE } from '../files/scope.ts';
import { readVolume, volumePaths } from '../files/volumes.ts';
import { operationById } from '../operations/index.ts';
import { checkParameters, type Value } from '../operations/operation.ts';

export interface FileRun {
  operation: string;
  parameters: Record<string, unknown>;
  /** Paths, by the names that the operation declares. */
  inputs: Record<string, string>;
  outputs: Record<string, string>;
  tables: string[];
  level?: number;
  allLevels: boolean;
}

async function readInput(path: string, kind: string, run: FileRun): Promise<[Value, string[]]> {
  const volume = await readVolume(ANY_FILE, path);
  if (kind === 'volume') return [volume, volume.warnings];
  const { atlas: whole, warnings } = await nameLabels(ANY_FILE, path, volume, run.tables);
  const { level = levelCount(whole) } = run;
  const atlas = await concerning(path, () => atlasAtLevel(whole, level));
  if (run.allLevels && levelCount(atlas) !== atlas.table.levels) {
    throw new Problem(
      `${path}: Its volumes do not nest as levels, so the others cannot be derived from one.`,
      'Give its key with --table, or edit each with --level and without --all-levels.',
    );
  }
  if (run.allLevels && underivedVoxels(atlas) > 0) {
    warnings.push('Its coarser levels do not follow from the finest, and are derived anew.');
  }
  return [atlas, warnings];
}

/** Runs an operation as the command line does. */
export async function runOnFiles(
  run: FileRun,
  context: Context,
): Promise<{ data: unknown; report: Report; written: string[] }> {
  const operation = operationById(run.operation);
  const parameters = checkParameters(operation, run.parameters);
  const sources = Object.values(run.inputs);
  const written = Object.entries(run.outputs).flatMap(([name, path]) =>
    operation.outputs[name] === 'labels' ? atlasPaths(path) : volumePaths(path),
  );
  refuseToReplace([...sources.flatMap(protectedPaths), ...run.tables], written);

  const inputs: Record<string, Value> = {};
  const warnings: string[] = [];
  for (const [name, path] of Object.entries(run.inputs)) {
    const [value, doubts] = await readInput(path, operation.inputs[name], run);
    const notice = written.length > 0 && noticeFor(basename(path));
    inputs[name] = value;
    warnings.push(...[...doubts, ...(notice ? [notice] : [])].map((text) => `${path}: ${text}`));
  }
  const { outputs, data, report } = await concerning(sources.join(', '), () =>
    operation.run(inputs, parameters, context),
  );
  warnings.push(...report.warnings);
  for (const [name, path] of Object.entries(run.outputs)) {
    warnings.push(...(await writeImageOrAtlas(path, outputs[name], run.allLevels)));
  }
  return { data, report: { ...report, warnings }, written };
}
