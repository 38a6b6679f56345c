import { perAxis } from '../../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../../core/geometry/grid.ts';
import { offsetInWhole } from '../../../core/labels/window.ts';
import { where } from '../../../core/mask.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';
import { edgesOf, type Edges } from './edges.ts';
import { outlineOf, type Outline } from './outline.ts';
import { surroundingsOf, type Scans, type Surroundings } from './surroundings.ts';
import { inOnePiece, strippedBrain } from './whole.ts';

/** The first pass moves whole lobes, which no single vessel can mislead, and the last one gyri. */
const PASSES = [
  { sigmaMm: 2.5, rounds: 6, detailMm: 16 },
  { sigmaMm: 1.5, rounds: 4, detailMm: 7 },
  { sigmaMm: 1, rounds: 2, detailMm: 4 },
];
/** An edge is believed more and more between these strengths. */
const [FAINT, CLEAR] = [0.12, 0.3];
/** An outline this near the edge is left alone. Cutting cortex is worse than keeping some fluid. */
const SLACK_MM = { within: 0.08, beyond: 0.2 };
/** The weight of staying put, against the share of the cells around that hold a clear edge. */
const INERTIA = 0.01;
/** A T2 that lies farther off would cut into the cortex. */
const MOST_T2_SHIFT_MM = 0.6;

export interface Refined {
  /** On the T1's grid: one piece without holes. */
  inside: Uint8Array;
  /** The scan holds nothing but the brain, whose own edge was taken. */
  isStripped: boolean;
  /** The T2 does not lie on the T1, and was passed over. */
  isT2Off: boolean;
}

/** How far each place is to move outwards. Where no edge shows, the outline goes with its neighbours or stays. */
function movesOf(
  lattice: Grid,
  { cells }: Outline,
  { offsetsMm, strengths }: Edges,
  detailMm: number,
  context: Context,
): Image {
  const [sums, weights] = [0, 1].map(() => new Float32Array(voxelCount(lattice)));
  cells.forEach((cell, n) => {
    weights[cell] = Math.max(0, Math.min(1, (strengths[n] - FAINT) / (CLEAR - FAINT)));
    const slackMm = Math.max(-SLACK_MM.beyond, Math.min(SLACK_MM.within, offsetsMm[n]));
    sums[cell] = weights[cell] * (offsetsMm[n] - slackMm);
  });
  const [moves, totals] = [sums, weights].map(
    (values) => shrink({ grid: lattice, values }, 1, context, { detailMm }).values,
  );
  return { grid: lattice, values: moves.map((sum, at) => sum / (totals[at] + INERTIA)) };
}

/**
 * A shifted T2 draws the edge in on the side that it has left. Over a sphere, the mean of those
 * steps along their normals is a sixth of the shift.
 */
function shiftOfT2Mm(around: Surroundings, context: Context): number {
  const outline = outlineOf(around.heights, around.lattice, context);
  const [both, alone] = [around, { ...around, t2: undefined }].map((each) =>
    edgesOf(outline, each, PASSES[0], context),
  );
  const clear = [...outline.cells.keys()].filter(
    (n) => alone.strengths[n] > CLEAR && both.strengths[n] > FAINT,
  );
  const sums = perAxis((a) =>
    clear.reduce(
      (sum, n) => sum + (both.offsetsMm[n] - alone.offsetsMm[n]) * outline.normals[3 * n + a],
      0,
    ),
  );
  return (6 * Math.hypot(...sums)) / (clear.length || 1);
}

/** Moves the outline of a mask on the T1's grid, by up to a few millimetres, to where the brain ends. */
export function refineBrainMask(scans: Scans, carried: Uint8Array, context: Context): Refined {
  const stripped = strippedBrain(scans.t1, carried);
  if (stripped) return { inside: stripped, isStripped: true, isT2Off: false };
  const around = surroundingsOf(scans, inOnePiece(scans.t1.grid, carried), context);
  const { window, lattice, heights } = around;
  const isT2Off = !!around.t2 && shiftOfT2Mm(around, context) > MOST_T2_SHIFT_MM;
  if (isT2Off) around.t2 = undefined;
  for (const pass of PASSES) {
    const outline = outlineOf(heights, lattice, context);
    const edges = edgesOf(outline, around, pass, context);
    const moves = movesOf(lattice, outline, edges, pass.detailMm, context);
    const movesMm = valuesOn(window, [], moves, 0, context);
    for (let at = 0; at < movesMm.length; at++) heights.values[at] -= movesMm[at];
  }
  const moved = where(heights.values.length, (at) => heights.values[at] < 0);
  const [part, inside] = [inOnePiece(window, moved), new Uint8Array(carried.length)];
  for (let at = 0; at < part.length; at += window.dims[0])
    inside.set(part.subarray(at, at + window.dims[0]), offsetInWhole(window, at));
  return { inside, isStripped: false, isT2Off };
}
