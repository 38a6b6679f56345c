import { perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset } from '../geometry/grid.ts';
import { evenlyAt } from '../sampling.ts';
import type { Volume } from '../volume.ts';

export type Voxels = Pick<Volume, 'grid' | 'data' | 'scale'>;

/** What stands out from the background of a volume's first frame. */
export interface Content {
  /** Values above it belong to the content. */
  threshold: number;
  /** Along x, y and z, less the outermost hundredth. */
  sizeMm: Vec3;
  centreMm: Vec3;
  /** From left to right in most slices, which shoulders or a head post do not widen. */
  usualWidthMm: number;
  /** Neighbours are mostly equal, as in labels or a mask. */
  isPatchy: boolean;
  /** All is either tissue or blank, as in a skull-stripped brain. */
  isSolid: boolean;
}

const SAMPLES = 6000;
const FEWEST_SAMPLES = 60;
const SLABS = 7;

function ends(values: readonly number[], share = 0.005): [number, number] {
  const sorted = Float64Array.from(values).sort();
  const left = Math.floor(share * sorted.length);
  return [sorted[left], sorted[sorted.length - 1 - left]];
}

function widthOf(points: readonly Vec3[]): number {
  const [low, high] = ends(points.map(([x]) => x));
  return high - low;
}

/** The median width of slabs across an axis, each of which holds as much as the others. */
function usualWidth(points: readonly Vec3[], axis: number): number {
  const sorted = points.toSorted((a, b) => a[axis] - b[axis]);
  const each = Math.floor(sorted.length / SLABS);
  const widths = Float64Array.from({ length: SLABS }, (_, n) =>
    widthOf(sorted.slice(n * each, (n + 1) * each)),
  );
  return widths.sort()[SLABS >> 1];
}

/** Looks at a fixed number of voxels, so a large volume costs no more. Null if nearly all is blank. */
export function contentOf({ grid, data, scale }: Voxels): Content | null {
  const count = voxelCount(grid);
  const offsets = Array.from({ length: Math.min(SAMPLES, count) }, (_, n) =>
    count > SAMPLES ? evenlyAt(n, count) : n,
  ).filter((at) => Number.isFinite(data[at]));
  const values = offsets.map((at) => data[at] * scale.slope + scale.intercept);
  const [least, high] = ends(values, 0.002);
  // Missing voxels are background, where a program has blanked that with them.
  const low = offsets.length < 0.9 * Math.min(SAMPLES, count) ? Math.min(0, least) : least;
  const filled = offsets.filter((_, n) => values[n] > low);
  const isPatchy = filled.filter((at) => data[at] === data[at - 1]).length > 0.55 * filled.length;
  const threshold = isPatchy ? low : low + 0.15 * (high - low);
  const points = offsets
    .filter((_, n) => values[n] > threshold)
    .map((at) => transformPoint(grid.affine, voxelOfOffset(grid, at)));
  if (points.length < FEWEST_SAMPLES) return null;
  const spans = [0, 1, 2].map((axis) => ends(points.map((point) => point[axis])));
  return {
    threshold,
    sizeMm: perAxis((axis) => spans[axis][1] - spans[axis][0]),
    centreMm: perAxis((axis) => (spans[axis][0] + spans[axis][1]) / 2),
    usualWidthMm: Math.min(usualWidth(points, 1), usualWidth(points, 2)),
    isPatchy,
    isSolid: points.length > 0.92 * filled.length && filled.length < 0.6 * Math.min(SAMPLES, count),
  };
}
