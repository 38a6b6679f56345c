import { withHolesFilled } from '../labels/flooding.ts';
import { listPieces } from '../labels/pieces.ts';
import type { Mask } from './mask.ts';

/** Pieces below this share of the largest would be crumbs on a printer's bed. */
const LEAST_SHARE = 0.25;

/** The mask without cavities, which trap resin, and without crumbs. */
export function solidOf({ grid, inside }: Mask): Mask {
  const pieces = listPieces(grid, withHolesFilled(grid, inside), null);
  const most = pieces.reduce((largest, { voxels }) => Math.max(largest, voxels), 0);
  const solid = new Uint8Array(inside.length);
  for (const { voxels, runs } of pieces) {
    if (voxels < LEAST_SHARE * most) continue;
    for (let n = 0; n < runs.length; n += 2) solid.fill(1, runs[n], runs[n] + runs[n + 1]);
  }
  return { grid, inside: solid };
}
