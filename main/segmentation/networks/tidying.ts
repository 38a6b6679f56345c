import type { Grid } from '../../../core/geometry/grid.ts';
import { piecesOf } from '../../../core/labels/pieces.ts';
import { runsOf } from '../../../core/labels/runs.ts';
import { grown } from '../../../core/skull/bone.ts';

const inverse = (mask: Uint8Array): Uint8Array => mask.map((inside) => 1 - inside);

function largestPiece(grid: Grid, mask: Uint8Array): Uint8Array {
  const runs = runsOf(mask, grid.dims[0]);
  const { starts, lengths, pieceOf } = piecesOf(grid, runs, undefined, 'faces');
  const sizes = new Uint32Array(starts.length);
  pieceOf.forEach((piece, run) => (sizes[piece] += lengths[run]));
  const largest = sizes.reduce((best, size, piece) => (size > sizes[best] ? piece : best), 0);
  const kept = new Uint8Array(mask.length);
  pieceOf.forEach((piece, run) => {
    if (piece === largest) kept.fill(1, starts[run], starts[run] + lengths[run]);
  });
  return kept;
}

/** Beyond the grid is background. */
function eroded(grid: Grid, mask: Uint8Array): Uint8Array {
  const [[nx, ny, nz], inner] = [grid.dims, inverse(grown(grid, inverse(mask)))];
  for (let row = 0; row < ny * nz; row++) {
    const [j, k, start] = [row % ny, Math.floor(row / ny), row * nx];
    if (j === 0 || j === ny - 1 || k === 0 || k === nz - 1) inner.fill(0, start, start + nx);
    inner[start] = inner[start + nx - 1] = 0;
  }
  return inner;
}

/**
 * The largest piece, with every part of the background but the largest filled in. What then hangs
 * on by a neck that `erosions` of one voxel sever is cut off. All is joined through faces.
 */
export function tidied(grid: Grid, found: Uint8Array, erosions: number): Uint8Array {
  let mask = inverse(largestPiece(grid, inverse(largestPiece(grid, found))));
  if (erosions === 0) return mask;
  for (let n = 0; n < erosions; n++) mask = eroded(grid, mask);
  mask = largestPiece(grid, mask);
  for (let n = 0; n < erosions; n++) mask = grown(grid, mask);
  return mask;
}
