import { basename } from 'node:path';
import type { Template } from '../../core/template.ts';
import type { Space } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import { isDicom } from '../dicom/finding.ts';
import { allInOrder } from '../files/errors.ts';
import { INPUT_KINDS, type Reading, type ReadingOptions } from '../files/input-kinds.ts';
import { ANY_FILE } from '../files/scope.ts';
import { portsOf, type Inputs, type InputsOf, type Named } from '../operations/ports.ts';

const VOLUME_KINDS = ['volume', 'labels', 'voxels', 'space', 'any', 'contents'];

export interface FileInputs {
  values: InputsOf<Inputs>;
  /** In the order of the inputs. The sets grow if the operation reads a volume as labels. */
  notes: { path: string; warnings: Set<string> }[];
  /** Every file that was read. */
  used: string[];
}

/** Reads all of an operation's inputs at once. */
export async function readInputs(
  inputs: Inputs,
  paths: Record<string, string | string[] | undefined>,
  options: ReadingOptions,
  context: Context,
): Promise<FileInputs> {
  const notes: FileInputs['notes'] = [];
  const used = [...options.tables];
  const started = new Map<string, Promise<Named<unknown>[]>>();

  async function spaceOf(input: string): Promise<Space | undefined> {
    // By the next turn every input has been started, whatever the order of their declarations.
    await Promise.resolve();
    const hasSpace = portsOf(inputs).some(
      ([name, { kind }]) => name === input && ['volume', 'space', 'template'].includes(kind),
    );
    const value =
      hasSpace && ((await started.get(input))?.[0]?.value as Space | Template | undefined);
    const space = value && 'image' in value ? value.image : value;
    return space ? { grid: space.grid, header: space.header } : undefined;
  }

  const reads = portsOf(inputs).map(async ([name, { kind, count }]) => {
    const files = [paths[name] ?? []].flat().map(async (path, n) => {
      const warnings = new Set<string>();
      notes.push({ path, warnings });
      used.push(path);
      const reading: Reading = {
        ...options,
        scope: options.scope ?? ANY_FILE,
        context,
        spaceOf,
        warn: (texts) => texts.forEach((text) => warnings.add(text)),
        protect: (further) => used.push(...further),
      };
      const value = await INPUT_KINDS[kind].read(path, reading);
      if (!VOLUME_KINDS.includes(kind) || !(await isDicom(reading.scope, path)))
        return { name: basename(path), path, value };
      // Reports name their inputs, and a DICOM folder is usually named after its animal.
      const alias = `DICOM ${name}${count === 'many' ? ` ${n + 1}` : ''}`;
      return { name: alias, path: alias, value };
    });
    const all = allInOrder(files);
    started.set(name, all);
    const named = await all;
    if (typeof inputs[name] === 'string') return [name, named[0].value];
    return [name, count === 'many' ? named : named[0]];
  });
  return { values: Object.fromEntries(await allInOrder(reads)), notes, used };
}
