import { invert, transformPoint, type Affine, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, type Grid } from '../geometry/grid.ts';
import type { Header } from '../volume.ts';

/** A grid to resample onto, with the header that a volume on it is given. */
export interface Space {
  grid: Grid;
  header: Header;
}

/**
 * Moves a point by a shift that is interpolated linearly. As in ITK, the outermost shifts hold for
 * half a voxel more, and nothing moves beyond that.
 */
export interface Warp {
  grid: Grid;
  /** In RAS millimetres: every voxel's x, then every y, then every z. */
  shiftsMm: Float32Array;
}

/** Steps that carry a point in RAS millimetres, first to last. Joining two lists chains them. */
export type Mapping = (Affine | Warp)[];

export const VERDICTS = ['good', 'doubtful', 'failed'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** As in ANTs, a fixed point goes through the warp and then the affine. Both warps lie in fixed space. */
export interface Transform {
  /** Null where another program's file does not say. */
  fixed: Space | null;
  moving: Space | null;
  affine: Affine;
  warps: { forward: Warp; inverse: Warp } | null;
  /** What the registration thought of it, if it was Earbar's. */
  verdict?: Verdict;
}

/** Carries fixed points to moving space, and so pulls a moving volume onto a fixed grid. */
export function toMoving({ affine, warps }: Transform): Mapping {
  return warps ? [warps.forward, affine] : [affine];
}

/** Carries moving points to fixed space, and so pulls a fixed volume onto a moving grid. */
export function toFixed({ affine, warps }: Transform): Mapping {
  return warps ? [invert(affine), warps.inverse] : [invert(affine)];
}

function shifter({ grid, shiftsMm }: Warp): (worldMm: Vec3) => Vec3 {
  const [toVoxel, size] = [invert(grid.affine), voxelCount(grid)];
  return (worldMm) => {
    const voxel = transformPoint(toVoxel, worldMm);
    if (!voxel.every((at, axis) => at >= -0.5 && at < grid.dims[axis] - 0.5)) return worldMm;
    const moved: Vec3 = [...worldMm];
    for (let corner = 0; corner < 8; corner++) {
      let [offset, weight] = [0, 1];
      for (let axis = 2; axis >= 0; axis--) {
        const [low, upper] = [Math.floor(voxel[axis]), (corner >> axis) & 1];
        offset = offset * grid.dims[axis] + Math.max(0, Math.min(grid.dims[axis] - 1, low + upper));
        weight *= upper ? voxel[axis] - low : 1 - voxel[axis] + low;
      }
      for (let axis = 0; axis < 3; axis++) moved[axis] += weight * shiftsMm[axis * size + offset];
    }
    return moved;
  };
}

export function pointMapper(mapping: Mapping): (worldMm: Vec3) => Vec3 {
  const steps = mapping.map((step) =>
    Array.isArray(step) ? (point: Vec3): Vec3 => transformPoint(step, point) : shifter(step),
  );
  return (worldMm) => steps.reduce((point, step) => step(point), worldMm);
}

/** The two images of a registration, which some programs' files need to be understood. */
export interface References {
  moving?: Space;
  fixed?: Space;
}
