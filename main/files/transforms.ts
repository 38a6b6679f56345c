import { availableParallelism } from 'node:os';
import { basename, dirname, join, normalize } from 'node:path';
import { MANIFEST } from '../../core/formats/transforms/manifest.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import type { References } from '../../core/transform/transform.ts';
import { newControl, type Context } from '../../native/control.ts';
import { antsFiles, antsFilesAround, antsPrefixIn, furtherStages } from './ants-names.ts';
import { problemWith } from './errors.ts';
import { readForeign, type Reading } from './foreign-transforms.ts';
import { isFolder, canRead, requireWithin, uploadOf, type Scope } from './scope.ts';
import { readOwnFolder, type StoredTransform } from './transform-folder.ts';
import { mayBeVolume } from './volumes.ts';

export { writeTransform } from './transform-folder.ts';

async function readFile(path: string, reading: Reading): Promise<StoredTransform> {
  const run = antsFilesAround(reading.scope, path);
  const files = (await mayBeVolume(reading.scope, path))
    ? { ...run, affine: undefined, forward: path }
    : { ...run, affine: path, forward: undefined, inverse: undefined };
  const read = await readForeign(files, reading);
  const unused = run?.affine === path ? run.forward : run?.affine;
  if (unused)
    read.warnings.push(
      `${basename(unused)} beside it is not used. Name the folder or the prefix to use both.`,
    );
  if (/InverseWarp\.nii(\.gz)?$/.test(path))
    read.warnings.push(
      'It is used alone, without an affine. To go back through the whole transform, name the folder or the prefix, with --inverse.',
    );
  return read;
}

async function readAny(path: string, reading: Reading): Promise<StoredTransform> {
  const { scope } = reading;
  if (!uploadOf(scope, path)) requireWithin(scope, path);
  if (basename(path) === MANIFEST) return readOwnFolder(scope, dirname(path));
  const asFolder = isFolder(scope, path);
  if (asFolder && canRead(scope, join(path, MANIFEST))) return readOwnFolder(scope, path);
  if (!asFolder && canRead(scope, path)) return readFile(path, reading);
  const prefix = (asFolder && antsPrefixIn(scope, path)) || path;
  const files = antsFiles(scope, prefix);
  const [further] = files ? furtherStages(scope, prefix, files) : [];
  if (further) {
    throw new Problem(
      `With ${basename(further)}, it is not one affine and then one warp.`,
      'Name the file that acts first on the moving image, and chain the others with --then.',
    );
  }
  if (files?.inverse && !files.forward) {
    throw new Problem(
      `${basename(files.inverse)} is there, but its forward warp is missing.`,
      'Copy that too, or name the affine file to use it alone.',
    );
  }
  if (files) return readForeign(files, reading);
  throw asFolder
    ? new Problem(
        `It holds neither ${MANIFEST} nor a 0GenericAffine.mat of ANTs.`,
        'Name the folder that a registration wrote, or a transform file.',
      )
    : new Problem('There is no such file, folder or prefix of ANTs.', 'Check the path.');
}

/**
 * Earbar's folder, a folder or prefix of ANTs, or one file of ITK, FSL or AFNI. The references also
 * stand for the spaces that a transform does not state.
 */
export async function readTransform(
  scope: Scope,
  path: string,
  references: References = {},
  context: Context = { control: newControl(), threads: availableParallelism() },
): Promise<StoredTransform> {
  try {
    const read = await readAny(path, { scope, references, context });
    const { fixed = null, moving = null } = references;
    return { ...read, fixed: read.fixed ?? fixed, moving: read.moving ?? moving };
  } catch (error) {
    const namesAPart = [path, normalize(path)].some((start) => messageOf(error).startsWith(start));
    throw namesAPart ? error : problemWith(path, error);
  }
}
