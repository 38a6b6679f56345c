import { transformPoint } from '../geometry/affine.ts';
import { voxelOfOffset, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { across, lengthOf, minus, stepped, unit } from '../geometry/vectors.ts';
import { fillPiece, listPieces, offsetsOf } from '../labels/pieces.ts';
import { follow, meanOf, waysAround, type Bar } from './following.ts';
import { THIN_MM } from './head.ts';
import type { Levels } from './levels.ts';
import { valueAt, type Scan } from './scan.ts';

/** The length outside the skin that gives a bar's direction, and the least that will do. */
const [SEEN_MM, LEAST_SEEN_MM] = [7, 2];
const MOST_RADIUS_MM = 8;
/** A bar has left the ear's flap within this length. */
const FLAP_MM = 15;

/** The middles of the first and the last layer outside the skin lie on a bar's axis, however it slants. */
function barOf(grid: Grid, offsets: number[], fromCoreMm: Float32Array): Bar | null {
  const [[stepMm], depths] = [voxelSizeMm(grid), offsets.map((at) => fromCoreMm[at])];
  const [low, high] = [Math.min, Math.max].map((pick) => depths.reduce((a, b) => pick(a, b)));
  if (low > THIN_MM + 2 * stepMm + 1 || high - low < LEAST_SEEN_MM) return null;
  const places = offsets.map((at) => transformPoint(grid.affine, voxelOfOffset(grid, at)));
  const [first, last] = [-1, 1].map((end) =>
    meanOf(places.filter((_, n) => end * (depths[n] - (low + high) / 2) > (high - low) / 8)),
  );
  const way = unit(minus(first, last));
  const radiusMm = places.reduce(
    (most, place) => Math.max(most, lengthOf(across(minus(place, first), way))),
    0,
  );
  return radiusMm <= MOST_RADIUS_MM ? { atMm: last, way, radiusMm } : null;
}

/** A bone can stick out as a bar does, but has flesh on it. A bar is round or square, and somewhere bare. */
function isBare(scan: Scan, { atMm, way, radiusMm }: Bar, levels: Levels, blurMm: number): boolean {
  const { air, soft, threshold } = levels;
  const [bright, dark] = [(soft + threshold) / 2, ((air ?? -Infinity) + soft) / 2];
  for (let mm = 0; mm < FLAP_MM; mm += blurMm) {
    const middleMm = stepped(atMm, way, -mm);
    if (!(valueAt(scan, middleMm) > bright)) return false;
    const radii = waysAround(way).map((out) => {
      let far = 0;
      while (far < 2 * radiusMm && valueAt(scan, stepped(middleMm, out, far)) > bright)
        far += blurMm / 4;
      return valueAt(scan, stepped(middleMm, out, far + blurMm)) < dark ? far : 0;
    });
    if (Math.min(...radii) > Math.max(...radii) / 2) return true;
  }
  return false;
}

/** The voxels of the bars that enter the head, from the air to their tips. The voxels are upright cubes. */
export function barsOf(
  scan: Scan,
  fromCoreMm: Float32Array,
  levels: Levels,
  blurMm: number,
): Uint8Array {
  const [{ grid, values }, bright] = [scan, (levels.soft + levels.threshold) / 2];
  const [[stepMm], marks] = [voxelSizeMm(grid), new Uint8Array(values.length)];
  const skinMm = THIN_MM + stepMm;
  const outside = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++)
    if (values[at] > bright && fromCoreMm[at] > skinMm) outside[at] = 1;
  // A bar's frame may come so near that only a shorter length stands alone.
  for (let seenMm = SEEN_MM; seenMm > LEAST_SEEN_MM; seenMm -= 2) {
    for (let at = outside.indexOf(1); at >= 0; at = outside.indexOf(1, at + 1))
      if (fromCoreMm[at] > skinMm + seenMm) outside[at] = 0;
    for (const piece of listPieces(grid, outside, null)) {
      const bar = barOf(grid, offsetsOf(piece), fromCoreMm);
      if (!bar || !isBare(scan, bar, levels, blurMm)) continue;
      follow(scan, bar, levels, blurMm, marks);
      fillPiece(outside, piece, 0);
    }
  }
  return marks;
}
