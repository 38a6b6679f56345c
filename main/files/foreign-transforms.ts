import { basename } from 'node:path';
import {
  affineFormatOf,
  readAffine,
  writeAffine,
  type AffineFormat,
} from '../../core/formats/transforms/affines.ts';
import { scaleAndShift, type Affine } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import { factorWarp } from '../../core/transform/factor.ts';
import type { References, Space, Transform, Warp } from '../../core/transform/transform.ts';
import { newHeader } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { invertWarp } from '../registration/warps.ts';
import type { AntsFiles } from './ants-names.ts';
import { writeBytes } from './atomic.ts';
import { wholeFile } from './bytes.ts';
import { allInOrder, concerning } from './errors.ts';
import type { Scope } from './scope.ts';
import { MOST_AFFINE_BYTES, readWarp, type StoredTransform } from './transform-folder.ts';
import { readSpace } from './volumes.ts';

export interface Reading {
  scope: Scope;
  references: References;
  context: Context;
}

/** A missing inverse is computed when it is first asked for, as many uses never need it. */
function paired(forward: Warp, given: Warp | undefined, context: Context): Transform['warps'] {
  let inverse = given;
  return {
    forward,
    get inverse() {
      return (inverse ??= invertWarp(forward, context));
    },
  };
}

export async function readForeign(
  files: AntsFiles,
  { scope, references, context }: Reading,
): Promise<StoredTransform> {
  const { affine: path, forward: forwardPath, inverse: inversePath, onFixed, onMoving } = files;
  const linear = path
    ? await concerning(path, async () =>
        readAffine(await wholeFile(scope, path, MOST_AFFINE_BYTES), basename(path), references),
      )
    : { affine: scaleAndShift([1, 1, 1], [0, 0, 0]), warnings: [] };
  const warpPaths = [forwardPath, inversePath].flatMap((each) => each ?? []);
  const [forward, inverse] = (await allInOrder(warpPaths.map((each) => readWarp(scope, each)))) as (
    Warp | undefined
  )[];
  const spaceOf = async (image?: string): Promise<Space | null> =>
    image ? readSpace(scope, image).catch(() => null) : null;
  const read: StoredTransform = {
    ...linear,
    fixed:
      references.fixed ??
      (await spaceOf(onFixed)) ??
      (forward ? { grid: forward.grid, header: newHeader(forward.grid) } : null),
    moving: references.moving ?? (await spaceOf(onMoving)),
    warps: forward ? paired(forward, inverse, context) : null,
    files: [path ?? [], warpPaths].flat(),
  };
  if (!forward || path || inverse) return read;
  const { warp, affine } = factorWarp(forward);
  return { ...read, affine, warps: paired(warp, undefined, context) };
}

export interface AffineExport extends References {
  affine: Affine;
  /** Without it, the extension decides. */
  format?: AffineFormat;
}

/** Returns warnings. */
export function writeAffineFile(path: string, given: AffineExport): Promise<string[]> {
  return concerning(path, async () => {
    const { affine, format = affineFormatOf(path), ...references } = given;
    if (!format) {
      throw new Problem(
        'Its extension names no transform format.',
        'End the name in .mat, .txt, .tfm, .fsl.mat or .aff12.1D, or give --format.',
      );
    }
    const { content, warnings } = writeAffine(format, affine, references);
    await writeBytes(path, content);
    return warnings;
  });
}
