import { maskOf } from '../../core/mask.ts';
import type { Space } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { resampleVolume } from '../registration/resample.ts';

export function liesOn({ grid: a }: Volume, { grid: b }: Space): boolean {
  const isNear = (value: number, n: number): boolean => Math.abs(value - b.affine[n]) < 1e-4;
  return a.dims.every((size, axis) => size === b.dims[axis]) && a.affine.every(isNear);
}

/** The same image in the same place, on another grid. */
export function imageOn(image: Volume, onto: Space, context: Context): Volume {
  return liesOn(image, onto) ? image : resampleVolume(image, [], onto, 'linear', context);
}

export function maskOn(mask: Volume, onto: Space, context: Context): Uint8Array {
  return maskOf(liesOn(mask, onto) ? mask : resampleVolume(mask, [], onto, 'nearest', context));
}
