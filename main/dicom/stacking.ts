import { AXES, column, distance, invert, transformPoint } from '../../core/geometry/affine.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { angleDeg, cross, dot, minus, stepped, unit } from '../../core/geometry/vectors.ts';
import { Problem } from '../../core/problem.ts';
import type { Plane } from './headers.ts';

/** In voxels. Positions are rounded in the files. */
export const SLACK = 0.1;
export const SAME_PLACE_MM = 0.01;

export const MISPLACED = new Problem(
  'Its slices do not form whole volumes, so some are missing or lie out of line.',
  'Copy the series from the scanner again.',
);

/** Parallel slices. */
export interface Stack {
  ways: Plane['ways'];
  normal: Vec3;
  /** Their first pixels, each place once, in order along the normal. */
  placesMm: Vec3[];
  /** From each to the next, along the normal. */
  gapsMm: number[];
  /** How far the line through them leans from the normal. */
  tiltDeg: number;
  isRegular: boolean;
}

export function areParallel(a: Plane, b: Plane): boolean {
  return a.ways.every((way, n) => distance(way, b.ways[n]) < 1e-3);
}

export function stackOf(planes: readonly Plane[]): Stack | null {
  if (planes.length === 0 || !planes.every((plane) => areParallel(plane, planes[0]))) return null;
  const normal = unit(cross(...planes[0].ways));
  if (!normal.every(Number.isFinite)) return null;
  const placesMm = planes
    .map(({ firstMm }) => firstMm)
    .sort((a, b) => dot(minus(a, b), normal))
    .filter((place, n, all) => n === 0 || dot(minus(place, all[n - 1]), normal) > SAME_PLACE_MM);
  const gapsMm = placesMm.slice(1).map((place, n) => dot(minus(place, placesMm[n]), normal));
  const span = minus(placesMm[gapsMm.length], placesMm[0]);
  const isRegular = placesMm.every(
    (place, n) =>
      distance(place, stepped(placesMm[0], normal, n * (gapsMm[0] ?? 0))) < SAME_PLACE_MM,
  );
  const tiltDeg = isRegular ? 0 : angleDeg(span, normal);
  return { ways: planes[0].ways, normal, placesMm, gapsMm, tiltDeg, isRegular };
}

/** Which of a grid's slices has a corner at each of the stack's places, or -1 for none. */
function slicesAt(
  { dims, affine }: Grid,
  { normal, placesMm }: Stack,
): { slices: number[]; count: number } {
  const leaning = AXES.map((axis) => Math.abs(dot(unit(column(affine, axis)), normal)));
  const [through, toVoxel] = [leaning.indexOf(Math.max(...leaning)), invert(affine)];
  const slices = placesMm.map((place) => {
    const index = transformPoint(toVoxel, place);
    const fits = index.every((value, axis) => {
      const [whole, last] = [Math.round(value), dims[axis] - 1];
      const isAllowed =
        axis === through ? whole >= 0 && whole <= last : whole === 0 || whole === last;
      return isAllowed && Math.abs(value - whole) < SLACK;
    });
    return fits ? Math.abs(Math.round(index[through])) : -1;
  });
  return { slices, count: dims[through] };
}

/** Whether each slice of a grid lies where a file says. If `isAlone`, no file may be left over. */
export function fits(grid: Grid, stack: Stack, isAlone: boolean): boolean {
  const { slices, count } = slicesAt(grid, stack);
  const filled = new Set(slices.filter((slice) => slice >= 0));
  return filled.size === count && !(isAlone && slices.includes(-1));
}
