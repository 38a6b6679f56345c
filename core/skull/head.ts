import { uprightCopy, type Image } from '../display/upright.ts';
import { compose, invert, perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { squaredDistances } from '../geometry/distance.ts';
import { boundsMm, boxAround, corners, transformBox } from '../geometry/grid.ts';
import { voxelCount, voxelOfOffset, voxelSizeMm, type Box, type Grid } from '../geometry/grid.ts';
import { floodFrom, withHolesFilled } from '../labels/flooding.ts';
import { boxOfMask, where } from '../mask.ts';
import { Problem } from '../problem.ts';
import { middleOfBraincase, roomiestPlace } from './cavity.ts';
import type { Levels } from './levels.ts';

/** What sticks out of a head is thinner than twice this, or has no flesh near it. */
export const THIN_MM = 4;
const [MOST_VOXELS, LEAST_STEP_MM] = [100, 1];
const MARGIN_MM = 10;
/** A macaque's snout ends within this many radii of the ball that fits into its braincase. */
const MOST_RADII = 7;

/** Where the head is, on coarse upright cubes. */
export interface Head {
  grid: Grid;
  /** The distance from what lies deep in the body, and hangs together with the brain. Null without air. */
  fromCoreMm: Float32Array | null;
  /** All of the head lies this near to that core. */
  reachMm: number;
  /** Around its bone. */
  boxMm: Box;
  middleMm: Vec3;
  /** The longest side of the image's own voxels. */
  sliceMm: number;
}

const overlapOf = (a: Box, b: Box): Box => ({
  min: perAxis((axis) => Math.max(a.min[axis], b.min[axis])),
  max: perAxis((axis) => Math.min(a.max[axis], b.max[axis])),
});

export const longestSideOf = ({ min, max }: Box): number =>
  Math.max(...perAxis((axis) => max[axis] - min[axis]));

function boxAroundMask({ dims, affine }: Grid, mask: Uint8Array, within: Box): Box {
  const voxels = boxOfMask(dims, mask);
  if (!voxels)
    throw new Problem('No voxel reaches the threshold of bone.', 'Lower it, or leave it out.');
  return overlapOf(boxAround(corners(transformBox(affine, voxels)), MARGIN_MM), within);
}

/** The coarse voxels that hold any of a mask's, so that no thin bone falls between them. */
function pooled(to: Grid, { dims: [nx, ny], affine }: Grid, mask: Uint8Array): Uint8Array {
  const [m, held] = [compose(invert(to.affine), affine), new Uint8Array(voxelCount(to))];
  const [mx, my, mz] = to.dims;
  for (let at = 0; at < mask.length; at++) {
    if (!mask[at]) continue;
    const i = at % nx,
      j = Math.floor(at / nx) % ny,
      k = Math.floor(at / nx / ny);
    const x = Math.round(m[0] * i + m[4] * j + m[8] * k + m[12]),
      y = Math.round(m[1] * i + m[5] * j + m[9] * k + m[13]),
      z = Math.round(m[2] * i + m[6] * j + m[10] * k + m[14]);
    if (x >= 0 && y >= 0 && z >= 0 && x < mx && y < my && z < mz) held[x + mx * (y + my * z)] = 1;
  }
  return held;
}

export function isFilledIn(values: Float32Array, { air, soft }: Levels): (at: number) => boolean {
  return (at) => air === null || values[at] > (air + soft) / 2;
}

/** A cube around a braincase that is full of tissue, with some of the air beside it. Null if there is none. */
export function boxAroundBraincase(image: Image, dense: Uint8Array, levels: Levels): Box | null {
  const { grid, values } = uprightCopy(image, 1.5 * MOST_VOXELS);
  const gaps = squaredDistances(grid, pooled(grid, image.grid, dense));
  const middle = roomiestPlace(grid, gaps, isFilledIn(values, levels));
  if (middle < 0) return null;
  const middleMm = transformPoint(grid.affine, voxelOfOffset(grid, middle));
  return boxAround([middleMm], 3 * (Math.sqrt(gaps[middle]) + voxelSizeMm(grid)[0]));
}

function coreOf(
  grid: Grid,
  values: Float32Array,
  { air, soft, threshold }: Levels,
  middle: number,
): Uint8Array | null {
  if (air === null || !(values[middle] > (air + soft) / 2)) return null;
  // Beyond the image, where values are missing, the body may go on.
  const body = withHolesFilled(
    grid,
    where(values.length, (at) => !(values[at] < (air + soft) / 2)),
  );
  const [depths, core] = [squaredDistances(grid, body, 0), new Uint8Array(body.length)];
  const isDeep = (at: number): boolean => depths[at] > THIN_MM ** 2;
  // The rim of any object passes through the values of flesh.
  const rim = (1.5 * voxelSizeMm(grid)[0]) ** 2;
  const flesh = where(
    body.length,
    (at) => depths[at] > rim && !(values[at] > (soft + threshold) / 2),
  );
  const fromFlesh = squaredDistances(grid, flesh);
  const accepts = (at: number): boolean => isDeep(at) && fromFlesh[at] <= (1.5 * THIN_MM) ** 2;
  for (const [start, length] of floodFrom(grid, [middle], accepts))
    core.fill(1, start, start + length);
  return withHolesFilled(grid, core);
}

function headWithin(image: Image, dense: Uint8Array, levels: Levels, box: Box): Head {
  const most = Math.min(MOST_VOXELS, longestSideOf(box) / LEAST_STEP_MM);
  const { grid, values } = uprightCopy(image, most, box);
  const [bone, [stepMm]] = [pooled(grid, image.grid, dense), voxelSizeMm(grid)];
  const gaps = squaredDistances(grid, bone);
  const middle = middleOfBraincase(grid, gaps, isFilledIn(values, levels));
  const middleMm = transformPoint(grid.affine, voxelOfOffset(grid, middle));
  const core = coreOf(grid, values, levels, middle);
  const fromCoreMm = core && squaredDistances(grid, core).map(Math.sqrt);
  const reachMm = THIN_MM + 1.5 * stepMm;
  const near = boxAround([middleMm], MOST_RADII * (Math.sqrt(gaps[middle]) + stepMm));
  const own = where(bone.length, (at) => !!bone[at] && !(fromCoreMm && fromCoreMm[at] > reachMm));
  const boxMm = boxAroundMask(grid, own, overlapOf(box, near));
  // Among a table and a frame, the head had few voxels.
  if (stepMm > 1.3 * LEAST_STEP_MM && longestSideOf(boxMm) < 0.7 * longestSideOf(box))
    return headWithin(image, dense, levels, boxMm);
  return {
    grid,
    fromCoreMm,
    reachMm,
    boxMm,
    middleMm,
    sliceMm: Math.max(...voxelSizeMm(image.grid)),
  };
}

/** `ids` holds bone and metal. If it `isEdited`, all of its bone belongs to the head. */
export function headOf(image: Image, ids: Uint8Array, levels: Levels, isEdited = false): Head {
  const box = boxAroundMask(image.grid, ids, boundsMm(image.grid));
  const head = headWithin(image, ids, levels, box);
  return isEdited ? { ...head, boxMm: box } : head;
}
