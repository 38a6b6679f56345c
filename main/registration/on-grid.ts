import { matchOfGrids, remarksOnGrid } from '../../core/geometry/matching.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { maskOf } from '../../core/mask.ts';
import { Problem } from '../../core/problem.ts';
import type { Space } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { resampleAtlas, resampleVolume } from './resample.ts';
import { surveyImage } from './subject.ts';

export function liesOn({ grid }: Space, onto: Space): boolean {
  return matchOfGrids(grid, onto.grid) === 'same';
}

/** The same image in the same place, on another grid. */
export function imageOn(image: Volume, onto: Space, context: Context): Volume {
  return liesOn(image, onto) ? image : resampleVolume(image, [], onto, 'linear', context);
}

/** The same for an image that is to be scored, which must show something there. */
export function comparableOn(image: Volume, onto: Space, role: string, context: Context): Volume {
  surveyImage(image, role);
  const result = imageOn(image, onto, context);
  if (maskOf(result).includes(1)) return result;
  throw new Problem(
    `The ${role} does not overlap the one that it is compared with.`,
    'Give the image after its registration, not before.',
  );
}

export function maskOn(mask: Volume, onto: Space, context: Context): Uint8Array {
  return maskOf(liesOn(mask, onto) ? mask : resampleVolume(mask, [], onto, 'nearest', context));
}

export function remarksOnMask(
  { path, value }: { path: string; value: Space },
  onto: Space,
): string[] {
  return liesOn(value, onto) ? [] : remarksOnGrid(path, value.grid, onto.grid, true);
}

export function atlasOn(atlas: Atlas, onto: Space, context: Context): Atlas {
  return liesOn(atlas, onto) ? atlas : resampleAtlas(atlas, [], onto, 0, context);
}
