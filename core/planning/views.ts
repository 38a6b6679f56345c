import type { Raster } from '../display/raster.ts';
import { AXES, column, type Vec3 } from '../geometry/affine.ts';
import { cross, dot, minus, stepped, times, turned, unit } from '../geometry/vectors.ts';
import { headFrame } from './frames.ts';
import { acrossLine, type Line } from './line.ts';
import type { Plan } from './plan.ts';

/** An edge gets a further letter once it leans more than 22.5° towards that side. */
const FURTHER_LETTER = Math.sin(Math.PI / 8);
const TINY = 1e-9;

/** `right` and `up` are unit vectors at right angles. The third axis points at the viewer. */
export function rasterFacing(
  right: Vec3,
  up: Vec3,
  centreMm: Vec3,
  pixelMm: number,
  [width, height]: readonly number[],
): Raster {
  const [x, y] = [times(right, pixelMm), times(up, -pixelMm)];
  const cornerMm = stepped(stepped(centreMm, x, -width / 2), y, -height / 2);
  return { width, height, affine: [...x, 0, ...y, 0, ...cross(right, up), 0, ...cornerMm, 1] };
}

/**
 * A plane that holds the probe, upright with its top up. The coronal one has the animal's left on
 * the left, and the sagittal one the nose. `centreMm` is projected onto it.
 */
export function inLineRaster(
  plan: Plan,
  line: Line,
  plane: 'coronal' | 'sagittal',
  centreMm: Vec3,
  pixelMm: number,
  size: readonly number[],
): Raster {
  const { right, front } = acrossLine(plan, line);
  const isMirrored = turned(headFrame(plan).toFrame, right)[0] < -TINY;
  const way = plane === 'coronal' ? times(right, isMirrored ? -1 : 1) : times(front, -1);
  const offMm = minus(centreMm, line.targetMm);
  const inPlaneMm = [way, line.out].reduce(
    (at, axis) => stepped(at, axis, dot(offMm, axis)),
    line.targetMm,
  );
  return rasterFacing(way, line.out, inPlaneMm, pixelMm, size);
}

/** Looks down the probe, which is in its middle, with anterior up. `centreMm` gives the depth. */
export function probesEyeRaster(
  plan: Plan,
  line: Line,
  centreMm: Vec3,
  pixelMm: number,
  size: readonly number[],
): Raster {
  const { right, front } = acrossLine(plan, line);
  const onLineMm = stepped(line.targetMm, line.out, dot(minus(centreMm, line.targetMm), line.out));
  return rasterFacing(right, front, onLineMm, pixelMm, size);
}

/** The sides of the head that each edge faces, the main one first: "L", or "LS" if it is oblique. */
export function lettersOf(plan: Plan, { affine }: Raster): Record<string, string> {
  function lettersFor(index: number, sign: number): string {
    const way = unit(turned(headFrame(plan).toFrame, times(column(affine, index), sign)));
    const size = (axis: number): number => Math.round(Math.abs(way[axis]) / TINY);
    return AXES.filter((axis) => Math.abs(way[axis]) > FURTHER_LETTER)
      .sort((a, b) => size(b) - size(a))
      .map((axis) => (way[axis] > 0 ? 'RAS' : 'LPI')[axis])
      .join('');
  }
  return {
    left: lettersFor(0, -1),
    right: lettersFor(0, 1),
    top: lettersFor(1, -1),
    bottom: lettersFor(1, 1),
  };
}
