import { perAxis } from '../../../core/geometry/affine.ts';
import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { MOST_SEARCH, nonLocalMeans } from '../../../native/denoising.ts';
import { valuesOf } from '../../registration/resample.ts';
import { imageLike, withSignal } from './images.ts';
import { estimateNoise } from './noise.ts';

export interface DenoiseOptions {
  /** Voxels outside it are kept as they are. */
  mask?: Uint8Array;
  /** The noise in each of the two channels whose magnitude the scan is. Else it is estimated. */
  sigma?: number;
  /** How far like patches are looked for: along each axis, from one to four voxels. */
  searchMm?: number;
  /** More smooths more. */
  strength?: number;
}

export const DENOISING = { searchMm: 1, strength: 1 };

/** Non-local means, without the bias of Rician noise (Wiest-Daesslé et al. 2008). */
export function denoise(
  scan: Volume,
  context: Context,
  {
    mask,
    sigma: given,
    searchMm = DENOISING.searchMm,
    strength = DENOISING.strength,
  }: DenoiseOptions = {},
): { denoised: Volume; sigma: number } {
  const image = { grid: scan.grid, values: valuesOf(scan, 0, false) };
  const inside = withSignal(image.values, mask);
  const { sigma, sigmas } =
    given === undefined
      ? estimateNoise(image, inside, context)
      : { sigma: given, sigmas: new Float32Array(inside.length).fill(given) };
  for (let at = 0; at < sigmas.length; at++) sigmas[at] *= inside[at];
  const sizes = voxelSizeMm(scan.grid);
  const search = perAxis((a) =>
    Math.max(1, Math.min(MOST_SEARCH, Math.round(searchMm / sizes[a]))),
  );
  return {
    denoised: imageLike(scan, nonLocalMeans(image, sigmas, search, strength, context)),
    sigma,
  };
}
