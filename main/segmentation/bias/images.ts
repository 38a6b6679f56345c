import { AXES } from '../../../core/geometry/affine.ts';
import { boundsMm, voxelSizeMm, voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { boxOfMask, where } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import { newVolume, type Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink } from '../../registration/pyramid.ts';
import { valuesOf } from '../../registration/resample.ts';

const FEWEST_VOXELS = 64;

/** New intensities with a scan's geometry. */
export function imageLike({ grid, header }: Volume, values: Float32Array): Volume {
  return newVolume(grid, values, { ...header, extraDims: [], intentCode: 0 });
}

/** The voxels of a mask, or of the whole, that have a logarithm. */
export function withSignal(values: Float32Array, mask?: Uint8Array): Uint8Array {
  const inside = where(
    values.length,
    (at) => values[at] > 0 && values[at] < Infinity && mask?.[at] !== 0,
  );
  if (countOf(inside) >= FEWEST_VOXELS) return inside;
  throw mask
    ? new Problem('It has next to no signal within the mask.', 'Give a mask that lies on it.')
    : new Problem('It has next to no values above 0.', 'Give a magnitude image.');
}

export function countOf(inside: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < inside.length; at++) count += inside[at];
  return count;
}

/** About so many of a mask's voxels, on a coarser grid over its box. The rest is missing. */
export function sampled(
  { grid, values }: Image,
  inside: Uint8Array,
  samples: number,
  context: Context,
): Image {
  const kept = new Float32Array(values.length);
  for (let at = 0; at < kept.length; at++) kept[at] = inside[at] ? values[at] : NaN;
  const within = boxOfMask(grid.dims, inside, grid.affine) ?? boundsMm(grid);
  const boxMm3 = AXES.reduce<number>((product, a) => product * (within.max[a] - within.min[a]), 1);
  const apartMm = Math.cbrt(Math.max(countOf(inside) * voxelVolumeMm3(grid), boxMm3 / 4) / samples);
  // Shrinking rounds its step down.
  const spacingMm = apartMm + Math.min(...voxelSizeMm(grid)) / 2;
  return shrink({ grid, values: kept }, spacingMm, context, { detailMm: apartMm / 2, within });
}

export interface Corrected {
  corrected: Volume;
  /** The gain by which the scan was divided, everywhere on its grid. */
  field: Volume;
  /** The voxels with signal in the mask. The gain's geometric mean over them is 1. */
  inside: Uint8Array;
}

/** The field takes over the memory of `logs`. */
export function removeField(scan: Volume, logs: Float32Array, inside: Uint8Array): Corrected {
  const values = valuesOf(scan, 0, true);
  let sum = 0;
  for (let at = 0; at < logs.length; at++) if (inside[at]) sum += logs[at];
  const mean = sum / countOf(inside);
  for (let at = 0; at < logs.length; at++) values[at] /= logs[at] = Math.exp(logs[at] - mean);
  return { corrected: imageLike(scan, values), field: imageLike(scan, logs), inside };
}
