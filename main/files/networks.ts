import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, win32 } from 'node:path';
import { weightFilesOf } from '../../core/formats/onnx.ts';
import { Problem } from '../../core/problem.ts';
import { wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import { isWithin, type Scope } from './scope.ts';

/** The runtime has 4 GB, and holds the weights more than once. */
const MOST_BYTES = 1e9;

/** An ONNX model in memory. */
export interface Network {
  /** As it was given, for messages. */
  path: string;
  model: Uint8Array;
  /** Weights that it keeps in other files, by the paths that it knows them by. */
  weights: { path: string; data: Uint8Array }[];
}

/** A model comes from strangers, so it may name only what lies in its own folder. */
function weightPath(model: string, name: string): string {
  const folder = realpathSync(dirname(model));
  const path = join(folder, name);
  const shown = JSON.stringify(name.slice(0, 200));
  if (win32.isAbsolute(name) || !isWithin({ roots: [folder], uploads: [] }, path)) {
    throw new Problem(
      `It wants weights from ${shown}, which lies outside its folder.`,
      'Export it as one file, or with its weights beside it.',
    );
  }
  if (!name.includes('\0') && statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  throw new Problem(`Its weights are in ${shown}, which is missing.`, 'Put that file beside it.');
}

export function readNetwork(scope: Scope, path: string): Promise<Network> {
  return concerning(path, async () => {
    const model = await wholeFile(scope, path, MOST_BYTES);
    const weights: Network['weights'] = [];
    let room = MOST_BYTES - model.length;
    for (const name of weightFilesOf(model)) {
      const data = await wholeFile(scope, weightPath(path, name), room);
      weights.push({ path: name, data });
      room -= data.length;
    }
    return { path, model, weights };
  });
}

export function weightPaths({ path, weights }: Network): string[] {
  return weights.map((file) => join(dirname(path), file.path));
}

/** Its file's name without the extension. */
export function networkName({ path }: Network): string {
  return basename(path).replace(/(?<=.)\.onnx$/i, '');
}
