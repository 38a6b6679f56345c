import { blurred } from '../geometry/blur.ts';
import { squaredDistances } from '../geometry/distance.ts';
import type { Grid } from '../geometry/grid.ts';
import { withHolesFilled } from '../labels/flooding.ts';
import { fillPiece, listPieces } from '../labels/pieces.ts';
import { where } from '../mask.ts';
import { Problem } from '../problem.ts';
import type { Scan } from './scan.ts';

/** The skull dips into no gap that is narrower than twice this, such as a sulcus or unlabelled white matter. */
export const CLOSING_MM = 7;
/** Nerves and vessels are thinner than twice this. */
const OPENING_MM = 1.5;
const BLUR_MM = 1;

function beyond(grid: Grid, mask: Uint8Array, value: 0 | 1, mm: number): Uint8Array {
  const squares = squaredDistances(grid, mask, value, mm);
  return where(mask.length, (at) => squares[at] > mm * mm);
}

/** The smooth hull of a brain's labels: above a half inside it. */
export function envelopeOf(grid: Grid, brain: Uint8Array): Scan {
  const widened = beyond(grid, brain, 1, CLOSING_MM).map((far) => 1 - far);
  const core = beyond(grid, withHolesFilled(grid, widened), 0, CLOSING_MM + OPENING_MM);
  const largest = listPieces(grid, core, null).at(0);
  if (!largest)
    throw new Problem('It holds no brain.', 'Give a mask or labels of the whole brain.');
  const hull = beyond(grid, fillPiece(core.fill(0), largest, 1), 1, OPENING_MM);
  return {
    grid,
    values: blurred(
      grid,
      hull.map((far) => 1 - far),
      BLUR_MM,
    ),
  };
}
