import { perAxis } from '../../../core/geometry/affine.ts';
import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Image } from '../../../native/sampling.ts';
import { valuesOf } from '../../registration/resample.ts';
import { middleOf, perBlock } from './blocks.ts';
import { countOf, imageLike, withSignal } from './images.ts';

/** No vessel fills half of a cube this wide, and white matter does. */
const BLOCK_MM = 3;
/** Over the brightest tissue: room for its texture and its noise. */
const HEADROOM = 1.25;
/** McLaren et al. (2009). */
export const WHITE_MEAN = 300;

/** A percentile of the voxels would cut into white matter wherever a coil makes that bright. */
function brightestTissue({ grid, values }: Image, inside: Uint8Array): number {
  const [[nx, ny], sizes] = [grid.dims, voxelSizeMm(grid)];
  const sides = perAxis((a) => Math.max(3, BLOCK_MM / sizes[a]));
  const steps = perAxis((a) => Math.max(1, Math.round(sides[a] / 4)));
  const medians = perBlock(grid, sides, (first, end) => {
    const held: number[] = [];
    let all = 0;
    for (let k = first[2]; k < end[2]; k += steps[2]) {
      for (let j = first[1]; j < end[1]; j += steps[1]) {
        for (let i = first[0]; i < end[0]; i += steps[0], all++) {
          const at = i + nx * (j + ny * k);
          if (inside[at]) held.push(values[at]);
        }
      }
    }
    return held.length > all / 2 ? middleOf(new Float32Array(held)) : NaN;
  });
  return quantile(medians.values, 0.999) || quantile(values, 0.99, inside);
}

/** Lowers what is brighter than `level`, all over the scan. By default that lies above every tissue in the mask. */
export function capVessels(
  scan: Volume,
  { mask, level: given }: { mask?: Uint8Array; level?: number } = {},
): { capped: Volume; level: number; voxels: number } {
  const values = valuesOf(scan, 0, true);
  const level =
    given ?? HEADROOM * brightestTissue({ grid: scan.grid, values }, withSignal(values, mask));
  let voxels = 0;
  for (let at = 0; at < values.length; at++) {
    if (!(values[at] > level && values[at] < Infinity)) continue;
    values[at] = level;
    voxels++;
  }
  return { capped: imageLike(scan, values), level, voxels };
}

/** Multiplies a scan so that its white matter has this mean. */
export function scaleWhite(
  scan: Volume,
  white: Uint8Array,
  mean = WHITE_MEAN,
): { scaled: Volume; factor: number } {
  const values = valuesOf(scan, 0, true);
  const inside = withSignal(values, white);
  let sum = 0;
  for (let at = 0; at < values.length; at++) if (inside[at]) sum += values[at];
  const factor = (mean * countOf(inside)) / sum;
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  return { scaled: imageLike(scan, values), factor };
}
