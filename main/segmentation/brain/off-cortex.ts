import type { Classes } from '../../../core/cortex/classes.ts';
import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelVolumeMm3, type Grid } from '../../../core/geometry/grid.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { fillPiece, listPieces } from '../../../core/labels/pieces.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { where } from '../../../core/mask.ts';
import { evenlyAt } from '../../../core/sampling.ts';
import { medianOf } from '../../../core/skull/band.ts';
import { rounded } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';

/** No cortex is thinner, so nothing is taken from it this near the white matter. */
const THINNEST_MM = 1;
/** Grey matter this near the white is a fair sample of cortex. */
const SURE_MM = 1.6;
const LEVEL_DETAIL_MM = 15;
/** As a share of the cortex nearby: about half way to fluid, and half way to flowing blood or dura. */
const [FLUID, DARK] = [1.3, 0.62];
/** In a noisy T2, a voxel must also lie this many standard deviations off. */
const SIGMAS = 3;
/** Smaller pieces are noise. */
const SMALLEST_MM3 = 0.75;
/** White matter is darker than this share of grey in a T2. */
const BRIGHTEST_WHITE = 0.97;
/** Of the grey matter. */
const [LEAST_COVERED, MOST_TAKEN] = [0.9, 0.2];
const SAMPLES = 100_000;

export interface OffCortex {
  /** On the segmentation's grid. */
  mask: Uint8Array;
  fluidMm3: number;
  darkMm3: number;
  lines: string[];
  warnings: string[];
}

function samplesIn(mask: Uint8Array, values: Float32Array): number[] {
  const places = Array.from({ length: SAMPLES }, (_, n) => evenlyAt(n, mask.length));
  return places.filter((at) => mask[at]).map((at) => values[at]);
}

/** Each value over the mean of the sure ones nearby, which takes the shading out. */
function sharesOf(grid: Grid, t2: Float32Array, sure: Uint8Array, context: Context): Float32Array {
  const [sums, totals] = [t2.map((value, at) => (sure[at] ? value : 0)), sure].map((values) =>
    shrink({ grid, values }, 2, context, { detailMm: LEVEL_DETAIL_MM }),
  );
  const means = { ...sums, values: sums.values.map((sum, at) => sum / totals.values[at]) };
  const levels = valuesOn(grid, [], means, NaN, context);
  return levels.map((level, at) => (t2[at] > 0 ? t2[at] / level : NaN));
}

/** The grey matter of a segmentation that a T2 on its grid shows to be fluid, blood or dura. */
export function offCortex(
  { grid, ids }: Atlas,
  classes: Classes,
  t2: Float32Array,
  context: Context,
): OffCortex {
  const [grey, white] = [classes.grey, classes.white].map((some) =>
    maskWhere(ids, (id) => some.includes(id)),
  );
  const squares = squaredDistances(grid, white, 1, SURE_MM);
  const sure = where(
    ids.length,
    (at) => grey[at] === 1 && squares[at] <= SURE_MM ** 2 && t2[at] > 0,
  );
  const shares = sharesOf(grid, t2, sure, context);
  const [usual, ofGrey] = [samplesIn(sure, shares), samplesIn(grey, shares)];
  const covered = ofGrey.filter((share) => share > 0).length / ofGrey.length;
  const mask = new Uint8Array(ids.length);
  const unused = (why: string): OffCortex => ({
    ...{ mask: mask.fill(0), fluidMm3: 0, darkMm3: 0, lines: [] },
    warnings: [
      `The T2 is not used, as ${why}. Check that it is a T2, and that it lies on the segmentation.`,
    ],
  });
  if (!(covered > 0)) return unused('it shows none of the cortex');
  const middle = medianOf(usual);
  if (!(medianOf(samplesIn(white, shares)) < BRIGHTEST_WHITE * middle))
    return unused('its white matter is no darker than its grey');

  const spread = SIGMAS * 1.4826 * medianOf(usual.map((share) => Math.abs(share - middle)));
  const [low, high] = [
    Math.min(DARK * middle, middle - spread),
    Math.max(FLUID * middle, middle + spread),
  ];
  // What lies outside the grey counts towards a piece's size, so that a thin rim of fluid is kept.
  const kinds = white.map((_, at) =>
    squares[at] <= THINNEST_MM ** 2 ? 0 : shares[at] > high ? 1 : shares[at] < low ? 2 : 0,
  );
  const voxelMm3 = voxelVolumeMm3(grid);
  for (const piece of listPieces(grid, kinds, null))
    if (piece.voxels * voxelMm3 < SMALLEST_MM3) fillPiece(kinds, piece, 0);
  const mm3 = [0, 0, 0];
  for (let at = 0; at < mask.length; at++) {
    if (!grey[at]) continue;
    mm3[kinds[at]] += voxelMm3;
    mask[at] = +(kinds[at] > 0);
  }
  const [keptMm3, fluidMm3, darkMm3] = mm3;
  const taken = 1 - keptMm3 / (keptMm3 + fluidMm3 + darkMm3);
  if (taken > MOST_TAKEN)
    return unused(`it would take ${rounded(100 * taken, 0)}% of the grey matter`);
  return {
    ...{ mask, fluidMm3, darkMm3 },
    lines: [
      `By the T2, ${rounded(fluidMm3, 0)} mm³ of the grey matter are fluid, and ${rounded(darkMm3, 0)} mm³ are as dark as veins or dura. The pial surface keeps out of them.`,
    ],
    warnings:
      covered < LEAST_COVERED
        ? [`The T2 shows only ${rounded(100 * covered, 0)}% of the grey matter.`]
        : [],
  };
}
