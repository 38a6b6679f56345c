import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { listed } from '../../core/wording.ts';
import { canRead, requireWithin, type Scope } from './scope.ts';

/** The files of one run of ANTs. It has an affine, a forward warp, or both. */
export interface AntsFiles {
  affine?: string;
  forward?: string;
  inverse?: string;
  /** The two images that it resampled, which tell the spaces. */
  onFixed?: string;
  onMoving?: string;
}

/** What follows the prefix: from antsRegistration, the same without an affine, and the older ANTS. */
const SCHEMES = [
  { affine: '0GenericAffine.mat', stage: '1' },
  { affine: '', stage: '0' },
  { affine: 'Affine.txt', stage: '' },
];
const STAGE_FILES = ['GenericAffine.mat', 'Affine.mat', 'Rigid.mat', 'Warp.nii.gz', 'Warp.nii'];
const FIRST_FILE = /(0GenericAffine\.mat|0Warp\.nii(\.gz)?|Affine\.txt)$/;

export function antsFiles(scope: Scope, prefix: string): AntsFiles | null {
  const volume = (name: string): string | undefined =>
    ['.nii.gz', '.nii']
      .map((ending) => prefix + name + ending)
      .find((path) => canRead(scope, path));
  for (const scheme of SCHEMES) {
    const affine = scheme.affine ? prefix + scheme.affine : undefined;
    const [forward, inverse] = ['Warp', 'InverseWarp'].map((name) => volume(scheme.stage + name));
    if (affine ? !canRead(scope, affine) : !forward) continue;
    return {
      affine,
      forward,
      inverse,
      onFixed: volume('Warped'),
      onMoving: volume('InverseWarped'),
    };
  }
  return null;
}

/** Files of stages that `antsFiles` does not cover, without which a run would be only a part. */
export function furtherStages(
  scope: Scope,
  prefix: string,
  { affine, forward }: AntsFiles,
): string[] {
  if (affine?.endsWith('.txt')) return [];
  return [...'012345']
    .flatMap((stage) => STAGE_FILES.map((name) => prefix + stage + name))
    .filter((path) => path !== affine && canRead(scope, path))
    .filter((path) => path !== forward && `${path}.gz` !== forward);
}

/** The prefix of the only run in a folder. */
export function antsPrefixIn(scope: Scope, folder: string): string | undefined {
  requireWithin(scope, folder);
  const names = readdirSync(folder).filter(
    (name) => !name.startsWith('.') && FIRST_FILE.test(name),
  );
  const prefixes = [
    ...new Set(names.map((name) => join(folder, sep) + name.replace(FIRST_FILE, ''))),
  ];
  if (prefixes.length <= 1) return prefixes[0];
  throw new Problem(
    `It holds ${prefixes.length} transforms of ANTs.`,
    `Name one by its prefix: ${listed(prefixes.sort())}.`,
  );
}

/** The run that a single file belongs to, if any. */
export function antsFilesAround(scope: Scope, path: string): AntsFiles | null {
  const part = /(0GenericAffine\.mat|Affine\.txt|\d?Warp\.nii(\.gz)?)$/;
  const files = part.test(path) ? antsFiles(scope, path.replace(part, '')) : null;
  return files && [files.affine, files.forward].includes(path) ? files : null;
}
