import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { listPieces, offsetsOf } from '../../../core/labels/pieces.ts';
import { offsetInWhole, windowOn, type Window } from '../../../core/labels/window.ts';
import { boxOfMask } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import type { Space } from '../../../core/transform/transform.ts';

/** How much of each voxel is grey and white matter, from 0 to 1. Masks will do. */
export interface Shares extends Space {
  grey: Float32Array | Uint8Array;
  white: Float32Array | Uint8Array;
  /** 1 where grey matter is cortex. Without it, all is. */
  region?: Uint8Array;
}

export const [OUTSIDE, CORTEX, WHITE] = [0, 1, 2];

/** The cortex and what lines it, in the box around it. */
export interface Ribbon {
  grid: Window;
  kinds: Uint8Array;
  white: Float32Array;
  /** The share that is neither cortex nor white matter. */
  outside: Float32Array;
}

/** A probability this near to 0 or 1 is doubt, and no part of a voxel. */
const DOUBT = 0.04;
const LARGEST_SPECK_MM3 = 30;
/** A speck with more of its border than this in the CSF is a vessel or dura, and no blade of a gyrus. */
const MOST_EXPOSED = 0.15;

const share = (value: number): number => (value > 0 ? Math.min(1, value) : 0);
const kindOf = (grey: number, white: number): number =>
  white > grey && 2 * white + grey > 1 ? WHITE : 2 * grey + white >= 1 ? CORTEX : OUTSIDE;

/** 1 where there is more grey matter than anything else, be it cortex or not. */
export function greyMask({ grey, white }: Shares): Uint8Array {
  const mask = new Uint8Array(grey.length);
  for (let at = 0; at < mask.length; at++)
    if (grey[at] > 0 && kindOf(share(grey[at]), share(white[at])) === CORTEX) mask[at] = 1;
  return mask;
}

function removeBrightSpecks({ grid, kinds, white, outside }: Ribbon): void {
  const [nx, ny] = grid.dims;
  const steps = [-1, 1, -nx, nx, -nx * ny, nx * ny];
  const whites = kinds.map((kind) => kind & WHITE);
  for (const piece of listPieces(grid, whites, null).slice(1)) {
    if (piece.voxels * voxelVolumeMm3(grid) > LARGEST_SPECK_MM3) continue;
    const offsets = offsetsOf(piece);
    const border = offsets.flatMap((at) => steps.map((step) => kinds[at + step]));
    const [exposed, covered] = [OUTSIDE, CORTEX].map((k) => border.filter((b) => b === k).length);
    if (exposed <= MOST_EXPOSED * (exposed + covered)) continue;
    for (const at of offsets) [kinds[at], white[at], outside[at]] = [OUTSIDE, 0, 1];
  }
}

export function ribbonOf(shares: Shares): Ribbon {
  const { region } = shares;
  const cortex = greyMask(shares);
  if (region) for (let at = 0; at < cortex.length; at++) if (!region[at]) cortex[at] = 0;
  const box = boxOfMask(shares.grid.dims, cortex);
  if (!box) throw new Problem('It has no cortical grey matter.', 'Check the classes and the mask.');
  const grid = windowOn(shares.grid, box, 0, 3);
  const [nx, ny, nz] = grid.dims;
  const kinds = new Uint8Array(nx * ny * nz);
  const [white, outside] = [new Float32Array(kinds.length), new Float32Array(kinds.length)];
  for (let at = 0; at < kinds.length;) {
    for (let from = offsetInWhole(grid, at), end = at + nx; at < end; at++, from++) {
      const [g, w] = [share(shares.grey[from]), share(shares.white[from])];
      kinds[at] = cortex[from] ? CORTEX : kindOf(g, w) & WHITE;
      white[at] = w;
      const isOtherGrey = !cortex[from] && kindOf(g, w) === CORTEX;
      const rest = 1 - w - (isOtherGrey ? 0 : g);
      outside[at] = share((rest - DOUBT) / (1 - 2 * DOUBT));
    }
  }
  const ribbon = { grid, kinds, white, outside };
  removeBrightSpecks(ribbon);
  return ribbon;
}
