import { squaredDistances } from '../geometry/distance.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { withHolesFilled } from '../labels/flooding.ts';
import { fillPiece, listPieces, type Piece } from '../labels/pieces.ts';
import { barsOf } from './bars.ts';
import { cavityOf, middleOfBraincase } from './cavity.ts';
import { isFilledIn, THIN_MM, type Head } from './head.ts';
import type { Levels } from './levels.ts';
import { resampled, type Scan } from './scan.ts';

/** Of the largest piece. A jaw or a bone flap has more. */
const LEAST_SHARE = 0.02;

export interface Bones {
  bone: Uint8Array;
  cavity: Uint8Array;
  bars: Uint8Array;
}

/** The mask with the voxels that touch it by a face. */
export function grown({ dims: [nx, ny] }: Grid, mask: Uint8Array): Uint8Array {
  const [wider, plane] = [mask.slice(), nx * ny];
  for (let at = mask.indexOf(1); at >= 0; at = mask.indexOf(1, at + 1)) {
    if (at % nx > 0) wider[at - 1] = 1;
    if (at % nx < nx - 1) wider[at + 1] = 1;
    if (at % plane >= nx) wider[at - nx] = 1;
    if (at % plane < plane - nx) wider[at + nx] = 1;
    if (at >= plane) wider[at - plane] = 1;
    if (at < mask.length - plane) wider[at + plane] = 1;
  }
  return wider;
}

function shareIn({ runs, voxels }: Piece, holds: (at: number) => boolean): number {
  let count = 0;
  for (let n = 0; n < runs.length; n += 2)
    for (let at = runs[n]; at < runs[n] + runs[n + 1]; at++) count += +holds(at);
  return count / voxels;
}

/**
 * The head's own bone, without metal or what holds it, and the space for the brain. The voxels are upright
 * cubes. Of a mask that `isEdited`, nothing is dropped.
 */
export function bonesOf(
  { grid, values }: Scan,
  levels: Levels,
  head: Head,
  isEdited: boolean,
  onStep: () => void,
): Bones {
  const { threshold } = levels;
  const fromCoreMm = head.fromCoreMm && resampled(head.grid, head.fromCoreMm, grid);
  const inHead = new Uint8Array(values.length).fill(1);
  const [dense, metal] = [new Uint8Array(values.length), new Uint8Array(values.length)];
  for (let at = 0; at < values.length; at++) {
    if (values[at] >= threshold) dense[at] = 1;
    if (values[at] >= levels.metal) metal[at] = 1;
    if (fromCoreMm && fromCoreMm[at] > head.reachMm) inHead[at] = 0;
  }
  const gaps = squaredDistances(grid, dense);
  onStep();
  const middle = middleOfBraincase(grid, gaps, isFilledIn(values, levels));
  const cavity = withHolesFilled(grid, cavityOf(grid, gaps, middle, inHead));
  onStep();
  const blurMm = Math.max(head.sliceMm, ...voxelSizeMm(grid));
  const none = new Uint8Array(values.length);
  const bars =
    fromCoreMm && !isEdited ? barsOf({ grid, values }, fromCoreMm, levels, blurMm) : none;
  // The blurred rim of metal looks like bone.
  const rim = isEdited ? metal : grown(grid, metal);
  for (let at = 0; at < values.length; at++)
    if (rim[at] | cavity[at] | bars[at] || !(isEdited || inHead[at])) dense[at] = 0;
  if (isEdited) return { bone: dense, cavity, bars };
  const pieces = listPieces(grid, dense, null);
  const [lining, bone] = [grown(grid, cavity), new Uint8Array(values.length)];
  const isDeep = (at: number): boolean => !!fromCoreMm && fromCoreMm[at] < THIN_MM / 4;
  for (const piece of pieces) {
    if (piece.voxels < LEAST_SHARE * pieces[0].voxels) break;
    if (shareIn(piece, (at) => !!lining[at]) > 0 || shareIn(piece, isDeep) > 0.5)
      fillPiece(bone, piece, 1);
  }
  return { bone, cavity, bars };
}
