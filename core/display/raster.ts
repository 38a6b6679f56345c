import {
  AXES,
  column,
  compose,
  fromRows,
  invert,
  perAxis,
  transformPoint,
} from '../geometry/affine.ts';
import type { Affine, Axis, Vec3 } from '../geometry/affine.ts';
import { TIE_NUDGE_MM, transformBox, type Box, type Grid } from '../geometry/grid.ts';
import { cross, unit } from '../geometry/vectors.ts';

/** How a slice lies on the screen. */
export interface Orientation {
  /** The world axis that the slice cuts across. */
  normal: Axis;
  across: Axis;
  /** 1 if the `across` coordinate grows towards the right of the screen, else -1. */
  sign: number;
  up: Axis;
}

export const SLICE_NAMES = ['Sagittal', 'Coronal', 'Axial'] as const;

/** Neurological display has the animal's left on the left. The nose points left in both. */
export function orientationOf(normal: Axis, radiological: boolean): Orientation {
  if (normal === 0) return { normal, across: 1, sign: -1, up: 2 };
  return { normal, across: 0, sign: radiological ? -1 : 1, up: normal === 1 ? 2 : 1 };
}

export function edgeLetters({ across, sign, up }: Orientation): Record<string, string> {
  const [left, right] = sign > 0 ? ['LPI', 'RAS'] : ['RAS', 'LPI'];
  return { left: left[across], right: right[across], top: 'RAS'[up], bottom: 'LPI'[up] };
}

/** A picture's place in the world. The affine takes (x, y, 0), counted from its top left corner. */
export interface Raster {
  width: number;
  height: number;
  affine: Affine;
}

/** Pixels from `left` and `top` up to, but without, `right` and `bottom`. */
export interface Rect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function rasterAround(
  { across, sign, up, normal }: Orientation,
  centreMm: Vec3,
  pixelMm: number,
  [width, height]: readonly number[],
): Raster {
  const rows = AXES.map((axis) => {
    const [x, y] = [axis === across ? sign * pixelMm : 0, axis === up ? -pixelMm : 0];
    return [x, y, axis === normal ? 1 : 0, centreMm[axis] - (x * width + y * height) / 2];
  });
  return { width, height, affine: fromRows(rows) };
}

export function worldAt(raster: Raster, x: number, y: number): Vec3 {
  return transformPoint(raster.affine, [x, y, 0]);
}

export function pixelAt(raster: Raster, worldMm: Vec3): Vec3 {
  return transformPoint(invert(raster.affine), worldMm);
}

export function wholeRect({ width, height }: Raster): Rect {
  return { left: 0, top: 0, right: width, bottom: height };
}

/** The pixels that a change within a box can alter, or null if the slice misses it. */
export function rectOfBox(raster: Raster, boxMm: Box): Rect | null {
  const { min, max } = transformBox(invert(raster.affine), boxMm);
  const rect = {
    left: Math.max(0, Math.floor(min[0]) - 2),
    top: Math.max(0, Math.floor(min[1]) - 2),
    right: Math.min(raster.width, Math.ceil(max[0]) + 2),
    bottom: Math.min(raster.height, Math.ceil(max[1]) + 2),
  };
  return min[2] > 0 || max[2] < 0 || rect.left >= rect.right || rect.top >= rect.bottom
    ? null
    : rect;
}

/** The world axes that run across and up a picture. */
export function planeAxes({ affine }: Raster): Axis[] {
  return [0, 4].flatMap((start) => AXES.filter((axis) => affine[start + axis] !== 0));
}

/** Takes a pixel's index to its centre in the world. */
export function pixelToWorld(raster: Raster): Affine {
  const firstMm = worldAt(raster, 0.5, 0.5);
  const nudged = perAxis((axis) => firstMm[axis] + TIE_NUDGE_MM);
  return [...raster.affine.slice(0, 12), ...nudged, 1];
}

/** Takes a pixel's index to the voxel index of its centre. */
export function pixelToVoxel(raster: Raster, grid: Grid): Affine {
  return compose(invert(grid.affine), pixelToWorld(raster));
}

/** A unit vector at right angles to a picture, which points at whoever looks at it. */
export function normalOf({ affine }: Raster): Vec3 {
  return unit(cross(column(affine, 1), column(affine, 0)));
}
