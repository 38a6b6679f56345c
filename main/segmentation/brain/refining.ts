import { voxelCount, type Grid } from '../../../core/geometry/grid.ts';
import { offsetInWhole } from '../../../core/labels/window.ts';
import { where } from '../../../core/mask.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';
import { edgesOf, type Edges } from './edges.ts';
import { outlineOf, type Outline } from './outline.ts';
import { surroundingsOf, type Scans } from './surroundings.ts';
import { inOnePiece, strippedBrain } from './whole.ts';

/** The first pass finds the edge, and the others follow it more closely. */
const PASSES = [
  { sigmaMm: 2, rounds: 4, detailMm: 4 },
  { sigmaMm: 1.5, rounds: 2, detailMm: 3 },
];
/** An edge is believed more and more between these strengths. */
const [FAINT, CLEAR] = [0.12, 0.3];
/** An outline that lies this far outside the edge is right: it holds the voxels that the cortex fills in part. */
const RIGHT_MM = { least: 0.1, most: 0.5 };
/** The weight of staying put. An outline whose edges are all clear has about 0.3. */
const INERTIA = 0.01;

export interface Refined {
  /** On the T1's grid: one piece without holes. */
  inside: Uint8Array;
  /** The scan holds nothing but the brain, whose own edge was taken. */
  isStripped: boolean;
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
    const [least, most] = [offsetsMm[n] + RIGHT_MM.least, offsetsMm[n] + RIGHT_MM.most];
    weights[cell] = Math.max(0, Math.min(1, (strengths[n] - FAINT) / (CLEAR - FAINT)));
    sums[cell] = weights[cell] * Math.max(least, Math.min(most, 0));
  });
  const [moves, totals] = [sums, weights].map(
    (values) => shrink({ grid: lattice, values }, 1, context, { detailMm }).values,
  );
  return { grid: lattice, values: moves.map((sum, at) => sum / (totals[at] + INERTIA)) };
}

/** Moves the outline of a mask on the T1's grid, by up to a few millimetres, to where the brain ends. */
export function refineBrainMask(scans: Scans, carried: Uint8Array, context: Context): Refined {
  const stripped = strippedBrain(scans.t1, carried);
  if (stripped) return { inside: stripped, isStripped: true };
  const around = surroundingsOf(scans, inOnePiece(scans.t1.grid, carried), context);
  const { window, lattice, heights } = around;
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
  return { inside, isStripped: false };
}
