import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelCount, type Grid } from '../../../core/geometry/grid.ts';
import { fillPiece, listPieces, offsetsOf } from '../../../core/labels/pieces.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { scattered } from './brain.ts';
import type { Levels } from './channel.ts';
import { CSF, GREY, WHITE } from './classes.ts';
import type { Observed } from './mixture.ts';
import { likeliest, type Shares } from './posteriors.ts';

/** From a white voxel's centre to one of CSF. No cortex is so thin. */
const RIM_MM = 1.05;
/** Of the largest piece of white. A hemisphere's or the cerebellum's has more. */
const STRAY_SHARE = 0.02;
/** White matter is wrapped in grey, but an artery lies in the open. */
const OPEN_SHARE = 0.3;

/** Where the template has vessels this often, whatever is bright is one. */
const VESSEL_PRIOR = 0.05;

const stepsIn = ({ dims: [nx, ny] }: Grid): number[] => [1, -1, nx, -nx, nx * ny, -nx * ny];

/** What is as bright as white matter but lies apart from it, in the CSF, is blood or fat. */
function brightStrays(
  { brain: { window, inWindow }, expected }: Observed,
  ids: Uint8Array,
): Uint8Array {
  const [strays, fibrous] = [0, 1].map(() => new Uint8Array(ids.length));
  for (let n = 0; expected && n < inWindow.length; n++) {
    const { white, deep, vessels } = expected;
    fibrous[inWindow[n]] = Number(white[n] + (deep ? deep[n] : 0) > 0.5);
    if (ids[inWindow[n]] === WHITE && vessels && vessels[n] > Math.max(VESSEL_PRIOR, white[n]))
      strays[inWindow[n]] = 1;
  }
  const steps = stepsIn(window);
  const pieces = listPieces(
    window,
    maskWhere(ids, (id) => id === WHITE),
    null,
  );
  for (const piece of pieces.filter(({ voxels }) => voxels < STRAY_SHARE * pieces[0].voxels)) {
    const offsets = offsetsOf(piece);
    let [faces, bare, expectedThere] = [0, 0, 0];
    for (const at of offsets) {
      expectedThere += fibrous[at];
      for (const step of steps) {
        if (ids[at + step] === WHITE) continue;
        faces++;
        // Partial volumes put a skin of seeming grey around a vessel.
        if (ids[at + step] !== GREY || !(ids[at + 2 * step] >= GREY)) bare++;
      }
    }
    if (bare > OPEN_SHARE * faces && 2 * expectedThere < offsets.length)
      fillPiece(strays, piece, 1);
  }
  return strays;
}

function hand(from: Float32Array, to: Float32Array, n: number): void {
  to[n] += from[n];
  from[n] = 0;
}

/**
 * Mends, in place, the two things that intensity cannot tell: arteries look like white matter, and
 * a mix of CSF with either, as on a ventricle's wall, looks like grey.
 */
export function mendStrays(observed: Observed, shares: Shares, { means }: Levels): void {
  const { window, inWindow } = observed.brain;
  const ids = scattered(likeliest(shares), inWindow, new Uint8Array(voxelCount(window)));
  const strays = brightStrays(observed, ids);
  const [toWhite, toCsf] = [WHITE, CSF].map((wanted) =>
    squaredDistances(
      window,
      maskWhere(ids, (id) => id === wanted),
      1,
      RIM_MM,
    ),
  );
  const [{ corrected }, steps] = [observed.channels[0], stepsIn(window)];
  const half = (means.csf + means.white) / 2;
  for (let n = 0; n < inWindow.length; n++) {
    const at = inWindow[n];
    const isRim = ids[at] === GREY && Math.sqrt(toWhite[at]) + Math.sqrt(toCsf[at]) < RIM_MM;
    if (strays[at] || (isRim && steps.some((step) => strays[at + step]))) {
      hand(shares.white, shares.csf, n);
      hand(shares.grey, shares.csf, n);
    } else if (isRim) hand(shares.grey, corrected[n] > half ? shares.white : shares.csf, n);
  }
}
