import { nearestVoxels, squaredDistances } from '../geometry/distance.ts';
import { fillPiece, listPieces } from '../labels/pieces.ts';
import { where } from '../mask.ts';
import { forEachIn, STEP_MM } from './lattice.ts';
import type { Layout } from './layout.ts';
import { mendedWhite, withoutStrands } from './mending.ts';
import { DEEP, GREY, WHITE, type Tissues } from './tissues.ts';

/** A sulcus holds two cortices, so a gap in the white matter that these balls cannot enter is none. */
const BALL_MM = { inCortex: 0.4, elsewhere: 1.25, byNuclei: 1.75 };
const BY_NUCLEI_MM = 3;
/** With less than this share of grey in its place, there is no striatum to fill. */
const LEAST_STRIATUM = 0.3;

function hasStriatum({ grid, classes }: Tissues, layout: Layout): boolean {
  const counts = [0, 0, 0, 0];
  forEachIn(grid, layout.maskOf('striatum'), (at) => counts[classes[at]]++);
  return counts[GREY] + counts[DEEP] > LEAST_STRIATUM * counts.reduce((sum, n) => sum + n);
}

/** Makes the nuclei white, in place, and returns 1 near the striatum. Null if there seem to be none. */
export function fillNuclei(tissues: Tissues, layout: Layout, withGrey: boolean): Uint8Array | null {
  if (!hasStriatum(tissues, layout)) return null;
  const [{ grid, classes }, near] = [tissues, layout.maskOf('striatum', BY_NUCLEI_MM)];
  const isCortex = (at: number): boolean => classes[at] === GREY && !withGrey;
  forEachIn(grid, near, (at) => (near[at] = +!isCortex(at)));
  forEachIn(grid, layout.maskOf('nuclei'), (at) => {
    if (!isCortex(at)) classes[at] = WHITE;
  });
  if (!withGrey) return near;
  forEachIn(grid, layout.maskOf('hilum'), (at) => {
    if (classes[at] === GREY) classes[at] = DEEP;
  });
  return near;
}

/** The white matter with all that balls rolled in from outside cannot reach: ventricles, nuclei and lesions. */
export function filledWhite(tissues: Tissues, byNuclei: Uint8Array | null): Uint8Array {
  const [{ grid, classes }, white] = [tissues, mendedWhite(tissues)];
  const room = squaredDistances(grid, white, 1, BALL_MM.byNuclei + STEP_MM);
  const fits = where(room.length, (at) => {
    const usualMm = classes[at] === GREY ? BALL_MM.inCortex : BALL_MM.elsewhere;
    const radiusMm = byNuclei?.[at] ? BALL_MM.byNuclei : usualMm;
    return room[at] > radiusMm * radiusMm;
  });
  for (const piece of listPieces(grid, fits, null))
    if (piece.runs[0] > 0) fillPiece(fits, piece, 0);
  const { squares, sources } = nearestVoxels(grid, fits, BALL_MM.byNuclei + 2 * STEP_MM);
  const filled = where(white.length, (at) => {
    if (white[at] || squares[at] === Infinity) return true;
    return !fits[at] && Math.sqrt(squares[at]) > Math.sqrt(room[sources[at]]) + STEP_MM / 2;
  });
  return withoutStrands(tissues, filled);
}
