import { withHolesFilled } from '../labels/flooding.ts';
import { fillPiece, listPieces } from '../labels/pieces.ts';
import type { Mask } from './mask.ts';

/** Pieces below this share of the largest would be crumbs on a printer's bed. */
const LEAST_SHARE = 0.25;

/** The mask without cavities, which trap resin, and without crumbs. */
export function solidOf({ grid, inside }: Mask): Mask {
  const pieces = listPieces(grid, withHolesFilled(grid, inside), null);
  const most = pieces.reduce((largest, { voxels }) => Math.max(largest, voxels), 0);
  const solid = new Uint8Array(inside.length);
  for (const piece of pieces) if (piece.voxels >= LEAST_SHARE * most) fillPiece(solid, piece, 1);
  return { grid, inside: solid };
}
