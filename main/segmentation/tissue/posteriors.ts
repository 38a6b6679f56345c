import { voxelCount, voxelSizeMm } from '../../../core/geometry/grid.ts';
import type { Tissue } from '../../../core/library/roles.ts';
import type { Brain } from './brain.ts';
import { CSF, GREY, WHITE } from './classes.ts';

export type Shares = Record<Tissue, Float32Array>;

/** The logarithms of each voxel's odds against grey. */
export interface Odds {
  csf: Float32Array;
  white: Float32Array;
}

/** The voxel size at which a neighbour counts once. */
const NEIGHBOUR_MM = 0.5;
/** A sulcus is one voxel wide, and the full pull of its banks would close it. */
const CSF_PULL = 0.5;
const SWEEPS = 2;
const MOST_ODDS = 30;

/**
 * A Potts field in the mean-field approximation. Each sweep reads only the one before, so the
 * result does not depend on the order in which voxels are stored.
 */
export function posteriorsOf({ window, inWindow }: Brain, odds: Odds, smoothing: number): Shares {
  const [csf, grey, white] = [0, 1, 2].map(() => new Float32Array(inWindow.length));
  const [toCsf, toWhite] = [0, 1].map(() => new Float32Array(voxelCount(window)));
  const [row, slice] = [window.dims[0], window.dims[0] * window.dims[1]];
  const [x, y, z] = voxelSizeMm(window).map((mm) => (smoothing * NEIGHBOUR_MM) / mm);
  const pull = (lead: Float32Array, at: number): number =>
    x * (lead[at - 1] + lead[at + 1]) +
    y * (lead[at - row] + lead[at + row]) +
    z * (lead[at - slice] + lead[at + slice]);
  for (let sweep = 0; ; sweep++) {
    for (let n = 0; n < inWindow.length; n++) {
      const dark = Math.exp(Math.min(MOST_ODDS, odds.csf[n] + pull(toCsf, inWindow[n])));
      const pale = Math.exp(Math.min(MOST_ODDS, odds.white[n] + pull(toWhite, inWindow[n])));
      const share = 1 / (1 + dark + pale);
      csf[n] = dark * share;
      grey[n] = share;
      white[n] = pale * share;
    }
    if (sweep === SWEEPS || smoothing === 0) return { csf, grey, white };
    for (let n = 0; n < inWindow.length; n++) {
      toCsf[inWindow[n]] = CSF_PULL * (csf[n] - grey[n]);
      toWhite[inWindow[n]] = white[n] - grey[n];
    }
  }
}

export function likeliest({ csf, grey, white }: Shares): Uint8Array {
  const ids = new Uint8Array(grey.length);
  for (let n = 0; n < ids.length; n++)
    ids[n] = grey[n] >= csf[n] && grey[n] >= white[n] ? GREY : white[n] > csf[n] ? WHITE : CSF;
  return ids;
}
