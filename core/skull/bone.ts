import { squaredDistances } from '../geometry/distance.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { floodFrom, withHolesFilled } from '../labels/flooding.ts';
import { fillPiece, listPieces, type Piece } from '../labels/pieces.ts';
import { where } from '../mask.ts';
import { cavityOf, middleOfBraincase } from './cavity.ts';
import type { Levels } from './levels.ts';

/** Ear bars and holders are thinner than twice this, and a head is thicker. */
const THIN_MM = 4;
/** Of the largest piece. A jaw or a bone flap has more. */
const LEAST_SHARE = 0.02;

export interface Bones {
  bone: Uint8Array;
  cavity: Uint8Array;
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

/** What lies deep in the body, and hangs together with the brain. */
function coreOf(
  grid: Grid,
  values: Float32Array,
  { air, soft }: Levels,
  middle: number,
): Uint8Array | null {
  if (air === null || !(values[middle] > (air + soft) / 2)) return null;
  // Beyond the image, where values are missing, the body may go on.
  const body = withHolesFilled(
    grid,
    where(values.length, (at) => !(values[at] < (air + soft) / 2)),
  );
  const [depths, core] = [
    squaredDistances(grid, body, 0, THIN_MM + 1),
    new Uint8Array(body.length),
  ];
  for (const [start, length] of floodFrom(grid, [middle], (at) => depths[at] > THIN_MM ** 2))
    core.fill(1, start, start + length);
  return core;
}

function shareIn({ runs, voxels }: Piece, mask: Uint8Array): number {
  let count = 0;
  for (let n = 0; n < runs.length; n += 2)
    for (let at = runs[n]; at < runs[n] + runs[n + 1]; at++) count += mask[at];
  return count / voxels;
}

/** The head's own bone, without metal or what holds it, and the space for the brain. The voxels are cubes. */
export function bonesOf(
  grid: Grid,
  values: Float32Array,
  levels: Levels,
  onStep: () => void,
): Bones {
  const [stepMm] = voxelSizeMm(grid);
  const dense = where(values.length, (at) => values[at] >= levels.threshold);
  const gaps = squaredDistances(grid, dense);
  const middle = middleOfBraincase(grid, gaps);
  onStep();
  const core = coreOf(grid, values, levels, middle);
  const reachMm = THIN_MM + 2 * stepMm;
  const fromCore = core && squaredDistances(grid, core, 1, reachMm);
  const head = where(values.length, (at) => !fromCore || fromCore[at] <= reachMm ** 2);
  onStep();
  const cavity = withHolesFilled(grid, cavityOf(grid, gaps, middle, head));
  onStep();
  // The blurred rim of metal looks like bone.
  const metal = grown(
    grid,
    where(values.length, (at) => values[at] >= levels.metal),
  );
  const pieces = listPieces(
    grid,
    where(dense.length, (at) => !!dense[at] && !!head[at] && !metal[at] && !cavity[at]),
    null,
  );
  const [lining, bone] = [grown(grid, cavity), new Uint8Array(values.length)];
  for (const piece of pieces) {
    if (piece.voxels < LEAST_SHARE * pieces[0].voxels) break;
    if (shareIn(piece, lining) === 0 && !(core && shareIn(piece, core) > 0.5)) continue;
    fillPiece(bone, piece, 1);
  }
  return { bone, cavity };
}
