import {
  compose,
  distance,
  invert,
  perAxis,
  transformPoint,
  type Vec3,
} from '../geometry/affine.ts';
import { boundsMm, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { sourceOf, targetOf, type Step } from './chain.ts';

const SAMPLES_PER_AXIS = 10;
const OTHER_WAY = 'The transform may be meant the other way round';

function shareInside(grid: Grid, pointsMm: readonly Vec3[]): number {
  const toVoxel = invert(grid.affine);
  const isInside = (worldMm: Vec3): boolean =>
    transformPoint(toVoxel, worldMm).every((at, axis) => at >= -0.5 && at <= grid.dims[axis] - 0.5);
  return pointsMm.filter(isInside).length / pointsMm.length;
}

function samplesOf({ dims, affine }: Grid): Vec3[] {
  return Array.from({ length: SAMPLES_PER_AXIS ** 3 }, (_, n) => {
    const cell = perAxis((axis) => Math.floor(n / SAMPLES_PER_AXIS ** axis) % SAMPLES_PER_AXIS);
    return transformPoint(
      affine,
      perAxis((axis) => ((cell[axis] + 0.5) / SAMPLES_PER_AXIS) * dims[axis] - 0.5),
    );
  });
}

/** A slab within a head and a head around a brain both overlap fully. */
function overlap(a: Grid, b: Grid): number {
  return Math.max(shareInside(a, samplesOf(b)), shareInside(b, samplesOf(a)));
}

function isSame(a: Grid, b: Grid): boolean {
  return (
    a.dims.join() === b.dims.join() && a.affine.every((v, n) => Math.abs(v - b.affine[n]) < 1e-3)
  );
}

/** As when an atlas comes at another resolution than its template. */
function hasSameBox(a: Grid, b: Grid): boolean {
  const [one, other] = [boundsMm(a), boundsMm(b)];
  const gapMm = Math.max(distance(one.min, other.min), distance(one.max, other.max));
  return gapMm <= Math.max(...voxelSizeMm(a), ...voxelSizeMm(b));
}

/** Where a file states only the far side, the affine tells about where the near side lies. */
function startOf(step: Step): Grid | undefined {
  const [source, target] = [sourceOf(step)?.grid, targetOf(step)?.grid];
  if (source || !target) return source;
  const back = step.inverse ? invert(step.transform.affine) : step.transform.affine;
  return { dims: target.dims, affine: compose(back, target.affine) };
}

const sideOf = (isFixed: boolean): string => (isFixed ? 'fixed' : 'moving');

/** Whether a volume has the field of view of where the steps end, and not of where they start. */
export function liesAtEnd(grid: Grid, steps: readonly Step[]): boolean {
  const [start, end] = [startOf(steps[0]), targetOf(steps[steps.length - 1])?.grid];
  if (!start || !end || isSame(grid, start)) return false;
  return isSame(grid, end) || (hasSameBox(grid, end) && !hasSameBox(grid, start));
}

/** Why a volume on this grid is probably not what the step starts from, if it is not. */
export function doubtOfGrid(grid: Grid, step: Step): string | undefined {
  const start = startOf(step);
  if (!start || isSame(grid, start)) return undefined;
  if (liesAtEnd(grid, [step])) {
    return `has the field of view of the ${sideOf(!step.inverse)} image, not of the ${sideOf(step.inverse)} one. ${OTHER_WAY}`;
  }
  if (overlap(grid, start) >= 0.5) return undefined;
  return `lies mostly outside the ${sideOf(step.inverse)} image. ${OTHER_WAY}`;
}

/** The same for points. A stray one in a hundred is passed over. */
export function doubtOfPoints(pointsMm: readonly Vec3[], step: Step): string | undefined {
  const start = startOf(step);
  const outside = start ? 1 - shareInside(start, pointsMm) : 0;
  if (!(outside > 0.01)) return undefined;
  return `has ${Math.round(100 * outside)}% of its points outside the ${sideOf(step.inverse)} image. ${OTHER_WAY}`;
}
