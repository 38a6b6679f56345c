import { Problem } from '../../core/problem.ts';
import type { Space, Transform } from '../../core/transform/transform.ts';
import { argument, optionalFlag, type Named } from './ports.ts';

export const TRANSFORM = argument('transform', '');

export const IMAGES = {
  moving: optionalFlag('space', "The transform's moving image: FLIRT's -in, or AFNI's source."),
  fixed: optionalFlag('space', "The transform's fixed image: FLIRT's -ref, or AFNI's base."),
};

export const LIKE = optionalFlag('space', 'Write the volume on the grid of this one.');

interface Given {
  transform: Named<Transform>;
  moving?: Named<Space>;
  fixed?: Named<Space>;
}

/** Images that the user names take the place of those that the transform states. */
export function withImages({ transform: { value }, moving, fixed }: Given): Transform {
  return { ...value, moving: moving?.value ?? value.moving, fixed: fixed?.value ?? value.fixed };
}

export function outputSpace(
  like: Named<Space> | undefined,
  stated: Space | null,
  transformPath: string,
): Space {
  const space = like?.value ?? stated;
  if (space) return space;
  throw new Problem(
    `${transformPath}: It does not say which grid the result should have.`,
    'Name a volume on that grid with --like.',
  );
}
