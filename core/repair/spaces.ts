import { compose, determinant, IDENTITY, invert } from '../geometry/affine.ts';
import type { Affine, Vec3 } from '../geometry/affine.ts';
import { voxelCount } from '../geometry/grid.ts';
import { matchOfGrids } from '../geometry/matching.ts';
import { Problem } from '../problem.ts';
import { MOST_VOXELS } from '../project/descriptions.ts';
import type { Space } from '../transform/transform.ts';
import { FLIP_NOTE, frameCount, notesFlip, sidesAreKnown } from '../volume.ts';

/** NIfTI's codes above this one name a template's space. */
const ALIGNED = 2;

export const wasFlipped = ({ header }: Space): boolean => notesFlip(header);

/** The note travels in every exported header. A second flip takes it away again. */
export function notingFlip(space: Space): Space {
  const old = space.header.description;
  const description = wasFlipped(space) ? old.slice(FLIP_NOTE.length) : (FLIP_NOTE + old).trim();
  return { ...space, header: { ...space.header, description } };
}

/** The same voxels elsewhere in the world. Both forms move, and neither names a template any more. */
export function moved({ grid, header }: Space, motion: Affine): Space {
  if (isStill(motion)) return { grid, header };
  return {
    grid: { dims: grid.dims, affine: compose(motion, grid.affine) },
    header: {
      ...header,
      sformCode: Math.min(header.sformCode, ALIGNED),
      qformCode: Math.min(header.qformCode, ALIGNED),
      qform: header.qform && compose(motion, header.qform),
      space: '',
    },
  };
}

/** Other voxels in the same world. `toOld` takes their indices to the old ones. */
export function regridded({ grid, header }: Space, dims: Vec3, toOld: Affine): Space {
  return withinLimit({
    grid: { dims, affine: compose(grid.affine, toOld) },
    header: { ...header, qform: header.qform && compose(header.qform, toOld) },
  });
}

export function withinLimit(space: Space): Space {
  if (voxelCount(space.grid) * frameCount(space.header) <= MOST_VOXELS) return space;
  throw new Problem(
    `The result would have ${space.grid.dims.join(' x ')} voxels, more than Earbar can hold.`,
    'Check the sizes that were given, or crop it first.',
  );
}

/** From where each voxel lay to where it lies. */
export function motionBetween(before: Space, after: Space): Affine {
  return compose(after.grid.affine, invert(before.grid.affine));
}

/** Whether a volume can be repaired together with another. Any can follow a move. */
export function canFollow(own: Space, leader: Space, isMove: boolean): boolean {
  if (sidesAreKnown(own.header) !== sidesAreKnown(leader.header)) return false;
  return isMove || matchOfGrids(own.grid, leader.grid) !== 'different';
}

/** The space of a volume that keeps its place in another, when that goes from `before` to `after`. */
export function following(own: Space, before: Space, after: Space, isMove: boolean): Space {
  const { sformCode, qformCode, qform } = after.header;
  const motion = motionBetween(before, after);
  const space = isMove && !isStill(motion) ? '' : own.header.space;
  let next: Space = { ...after, header: { ...own.header, sformCode, qformCode, qform, space } };
  if (isMove && matchOfGrids(own.grid, before.grid) !== 'same') {
    next = moved(own, motion);
    const stated = { sformCode, qformCode, qform: qform && next.grid.affine };
    if (!sidesAreKnown(own.header)) next.header = { ...next.header, ...stated };
  }
  const isFlip = wasFlipped(before) !== wasFlipped(after) && determinant(motion) < 0;
  return isFlip ? notingFlip(next) : next;
}

export function isStill(motion: Affine): boolean {
  return motion.every((value, n) => Math.abs(value - IDENTITY[n]) < 1e-6);
}
