import { rounded } from '../wording.ts';
import { AXES, column, determinant, invert, perAxis, transformPoint } from './affine.ts';
import type { Affine, Axis, Vec3 } from './affine.ts';

/** Where voxels lie. The affine takes a voxel index to its centre in RAS millimetres. */
export interface Grid {
  dims: Vec3;
  affine: Affine;
}

/** An axis-aligned box; both ends belong to it. */
export interface Box {
  min: Vec3;
  max: Vec3;
}

/**
 * A point on the face between two voxels belongs to the one that lies right, anterior or superior.
 * Nudging in world space keeps that choice the same in all 48 storage orders.
 */
export const TIE_NUDGE_MM = 1e-4;

export function voxelCount({ dims }: Grid): number {
  return dims[0] * dims[1] * dims[2];
}

export function voxelSizeMm({ affine }: Grid): Vec3 {
  return perAxis((axis) => Math.hypot(...column(affine, axis)));
}

export function voxelVolumeMm3({ affine }: Grid): number {
  return Math.abs(determinant(affine));
}

/** The voxel that holds a point. It may lie outside the grid. */
export function nearestVoxel(grid: Grid, worldMm: Vec3): Vec3 {
  const nudged = perAxis((axis) => worldMm[axis] + TIE_NUDGE_MM);
  const voxelIndex = transformPoint(invert(grid.affine), nudged);
  return perAxis((axis) => Math.floor(voxelIndex[axis] + 0.5));
}

/** The array position of the voxel that holds a point, or -1 outside the grid. */
export function offsetAt(grid: Grid, worldMm: Vec3): number {
  const voxel = nearestVoxel(grid, worldMm);
  const [nx, ny] = grid.dims;
  const inside = AXES.every((axis) => voxel[axis] >= 0 && voxel[axis] < grid.dims[axis]);
  return inside ? voxel[0] + nx * (voxel[1] + ny * voxel[2]) : -1;
}

export function voxelOfOffset({ dims: [nx, ny] }: Grid, offset: number): Vec3 {
  const row = Math.floor(offset / nx);
  const k = Math.floor(row / ny);
  return [offset - row * nx, row - k * ny, k];
}

export function corners({ min, max }: Box): Vec3[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((n) => perAxis((a) => ((n >> a) & 1 ? max[a] : min[a])));
}

export function boxAround(points: readonly Vec3[], margin = 0): Box {
  return {
    min: perAxis((axis) => Math.min(...points.map((point) => point[axis])) - margin),
    max: perAxis((axis) => Math.max(...points.map((point) => point[axis])) + margin),
  };
}

export function transformBox(affine: Affine, box: Box): Box {
  return boxAround(corners(box).map((corner) => transformPoint(affine, corner)));
}

export function boxCentre({ min, max }: Box): Vec3 {
  return perAxis((axis) => (min[axis] + max[axis]) / 2);
}

/** The world box that holds every voxel whole. */
export function boundsMm({ dims, affine }: Grid): Box {
  return transformBox(affine, { min: [-0.5, -0.5, -0.5], max: perAxis((a) => dims[a] - 0.5) });
}

/** The farthest that one voxel step moves along a world axis: the distance between slices. */
export function sliceStepMm({ affine }: Grid, worldAxis: Axis): number {
  return Math.max(...AXES.map((axis) => Math.abs(affine[4 * axis + worldAxis])));
}

/** Where each array axis points, such as "RAS" or "LPI". */
export function axisLetters({ affine }: Grid): string {
  return AXES.map((axis) => {
    const direction = column(affine, axis);
    const sizes = direction.map(Math.abs);
    const main = sizes.indexOf(Math.max(...sizes));
    return (direction[main] > 0 ? 'RAS' : 'LPI')[main];
  }).join('');
}

/** "0.5 mm", or "0.5×0.5×1 mm" where the sides differ. */
export function describeVoxel(grid: Grid): string {
  const sizes = voxelSizeMm(grid).map((size) => rounded(size));
  return `${new Set(sizes).size === 1 ? sizes[0] : sizes.join('×')} mm`;
}
