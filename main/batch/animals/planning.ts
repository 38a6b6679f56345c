import { join, resolve } from 'node:path';
import { checkParameters } from '../../../core/api/fields.ts';
import { MANIFEST } from '../../../core/formats/transforms/manifest.ts';
import { Problem } from '../../../core/problem.ts';
import { findLayout } from '../../files/template-layout.ts';
import { canRead, type Scope } from '../../files/scope.ts';
import type { FileRun } from '../../jobs/on-files.ts';
import { entryMeant, layoutOfEntry } from '../../library/finding.ts';
import { operationById } from '../../operations/index.ts';
import { portsOf } from '../../operations/ports.ts';
import { contentHasher, keyOf } from '../keys.ts';
import { recordIn } from '../records.ts';
import type { Task } from '../task.ts';
import { cohortOf } from './cohort.ts';
import { ownFolderOf } from './derivatives.ts';
import type { Deriving } from './deriving.ts';
import type { Kind } from './kinds.ts';
import { prefixOf, type Cohort } from './scan.ts';

/** A run whose input `scan` is any number of scans, lists and BIDS folders. */
export interface Batch extends FileRun {
  scope: Scope;
  /** Leaves out the T2s of a BIDS folder. */
  skipT2?: boolean;
}

const pathsOf = (given: FileRun['inputs'][string]): string[] => [given ?? []].flat();

/** A template that cannot be found would fail every scan, so that is said at once. */
async function templateHashes(scope: Scope, given: string, output: string): Promise<string[]> {
  const entry = entryMeant(given);
  const found = entry ? await layoutOfEntry(entry) : { ...(await findLayout(scope, given)), scope };
  const named = found.files.flatMap(({ file, table }) => [file, table ?? []].flat());
  const sources = [entry?.folder ?? resolve(given), ...named];
  const hashes = await Promise.all(sources.map(contentHasher(found.scope, output)));
  return [keyOf(entry?.files ?? []), ...hashes];
}

/** One task for each scan. Its key holds the content of its inputs, and not where they lie. */
export async function planBatch(
  batch: Batch,
  kind: Kind,
): Promise<Cohort & { tasks: Task<Deriving>[] }> {
  const { scope, skipT2, ...run } = batch;
  const { scan: paths, from, ...flags } = run.inputs;
  const [operation, folder] = [operationById(run.operation), resolve(run.outputs.out)];
  const parameters = checkParameters(operation, run.parameters);
  const ports = new Map(portsOf(operation.inputs));
  const own = [...ports.keys()].filter((name) => name !== 'scan' && !kind.shared.includes(name));
  const misplaced = own.find((name) => pathsOf(flags[name]).length > 0);
  if (misplaced) {
    throw new Problem(
      `${pathsOf(flags[misplaced])[0]}: It can belong to only one of the scans.`,
      `Give a table of the scans, with the columns "scan" and "${misplaced}".`,
    );
  }
  const [earlier] = pathsOf(from).map((path) => resolve(path));
  if (earlier === folder)
    throw new Problem(
      `${folder}: It is an input, and Earbar never overwrites one.`,
      'Choose another folder.',
    );

  const hashOf = contentHasher(scope, folder);
  const [shared, common]: [Record<string, string[]>, string[][]] = [{}, []];
  for (const name of kind.shared) {
    const [given, isTemplate] = [pathsOf(flags[name]), ports.get(name)?.kind === 'template'];
    shared[name] = given.map((path) => (isTemplate && entryMeant(path) ? path : resolve(path)));
    for (const path of given) {
      const hashes = isTemplate ? await templateHashes(scope, path, folder) : [await hashOf(path)];
      common.push([name, ...hashes]);
    }
  }

  const suffix = parameters.against === 't2' ? 'T2w' : 'T1w';
  const seeking = { suffix, partner: skipT2 ? undefined : kind.partner, inputs: own };
  const { scans, warnings } = await cohortOf(scope, pathsOf(paths), seeking);
  const tasks: Task<Deriving>[] = [];
  for (const { path, entities, inputs } of scans) {
    const [name, files] = [
      prefixOf(entities),
      { ...inputs, scan: [path] } as Record<string, string[]>,
    ];
    const aligned = earlier && join(earlier, ownFolderOf(entities));
    if (aligned && canRead(scope, join(aligned, MANIFEST))) files.from ??= [aligned];
    else if (aligned)
      warnings.push(`${earlier}: It has no alignment of ${name}, which is aligned anew.`);
    const contents: string[][] = [];
    for (const [input, each] of Object.entries({ ...files, tables: run.tables }))
      contents.push([input, ...(await Promise.all(each.map(hashOf)))]);
    const settings = [run.operation, parameters, run.level, run.frame];
    const whole = { ...run, scope, inputs: { ...shared, ...files }, outputs: { out: folder } };
    tasks.push({
      ...{ name, job: 'deriveScan', record: recordIn(folder, name) },
      input: {
        run: { ...whole, tables: run.tables.map((each) => resolve(each)) },
        entities,
        suffix,
      },
      key: keyOf([settings, common, contents.sort()]),
    });
  }
  return { scans, warnings, tasks };
}
