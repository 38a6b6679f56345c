import { basename, dirname, join, resolve } from 'node:path';
import { checkParameters } from '../../core/api/fields.ts';
import type { Report } from '../../core/api/operation.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import type { Context } from '../../native/control.ts';
import { noticeFor } from '../files/atlases.ts';
import { refuseToReplace, requireWritable } from '../files/atomic.ts';
import { problemWith, whileWriting } from '../files/errors.ts';
import type { ReadingOptions } from '../files/input-kinds.ts';
import { leftoversIn, wasUsed } from '../files/leftovers.ts';
import {
  foreseenPaths,
  pendingFiles,
  writePending,
  type FolderFile,
} from '../files/output-kinds.ts';
import { ANY_FILE, requireWithin } from '../files/scope.ts';
import { operationById } from '../operations/index.ts';
import { type Operation } from '../operations/operation.ts';
import { portsOf } from '../operations/ports.ts';
import { readInputs } from './file-inputs.ts';

export interface FileRun extends ReadingOptions {
  operation: string;
  parameters: Record<string, unknown>;
  /** Paths, by the names that the operation declares. */
  inputs: Record<string, string | string[] | undefined>;
  outputs: Record<string, string>;
  extras?: Record<string, string>;
}

export interface FileResult {
  data: unknown;
  report: Report;
  written: string[];
  failure?: string;
}

/** Puts the command's arguments in front of a message that names none of its files. */
function blamed(operation: Operation, { inputs }: FileRun, error: unknown): unknown {
  const paths = Object.values(inputs).flatMap((given) => given ?? []);
  const names = [...paths, ...paths.map((path) => basename(path))];
  if (names.some((name) => messageOf(error).startsWith(`${name}: `))) return error;
  const args = portsOf(operation.inputs).filter(([, { isFlag }]) => !isFlag);
  if (args.length === 0) return error;
  return problemWith(args.flatMap(([name]) => inputs[name]).join(', '), error);
}

/** Runs an operation as the command line does. `arrange` may name a folder's files anew. */
export async function runOnFiles(
  run: FileRun,
  context: Context,
  arrange?: (files: FolderFile[], data: unknown) => FolderFile[],
): Promise<FileResult> {
  const operation = operationById(run.operation);
  const parameters = checkParameters(operation, run.parameters);
  const targets = Object.entries({ ...run.outputs, ...run.extras }).map(([name, path]) => {
    return { name, path, kind: operation.outputs[name] ?? 'any' };
  });
  const foreseen = targets.flatMap(({ kind, path }) => [
    ...foreseenPaths(kind, path),
    ...(operation.certainFiles ?? []).map((name) => join(path, name)),
  ]);
  const { values, notes, used } = await readInputs(operation.inputs, run.inputs, run, context);
  refuseToReplace(used, foreseen);
  for (const { kind, path } of targets) {
    await whileWriting(path, () => requireWritable(kind === 'folder' ? path : dirname(path)));
  }

  const { outputs, extras, data, report, failure } = await Promise.resolve()
    .then(() => operation.run(values, parameters, context))
    .then(async (result) => {
      for (const [name, value] of Object.entries(result.outputs))
        if (typeof value === 'function') result.outputs[name] = await value(run.outputs[name]);
      return result;
    })
    .catch((error: unknown) => Promise.reject(blamed(operation, run, error)));

  for (const { name, kind } of targets)
    if (arrange && kind === 'folder') outputs[name] = arrange(outputs[name] as FolderFile[], data);
  const files = targets.flatMap(({ name, path, kind }) =>
    pendingFiles(kind, path, extras?.[name]?.() ?? outputs[name], run.allLevels),
  );
  const written = files.flatMap(({ paths }) => paths);
  refuseToReplace(used, written);
  for (const path of written) requireWithin(run.scope ?? ANY_FILE, path);
  const places = written.map((path) => resolve(path));
  const twice = written.find((_, n) => places.indexOf(places[n]) < n);
  if (twice) throw new Problem(`${twice}: Two results would be written to it.`, 'Name them apart.');
  const folders = targets.filter(({ kind, path }) => kind === 'folder' && wasUsed(path));
  const ofOutputs = await writePending(files);
  ofOutputs.push(...folders.flatMap(({ path }) => leftoversIn(path, [...written, ...used])));
  const ofInputs = notes.flatMap(({ path, warnings }) => {
    const notice = written.length > 0 && noticeFor(basename(path));
    return [...warnings, ...(notice ? [notice] : [])].map((text) => `${path}: ${text}`);
  });
  const warnings = [...ofInputs, ...report.warnings, ...ofOutputs];
  return { data, report: { ...report, warnings }, written, failure };
}
