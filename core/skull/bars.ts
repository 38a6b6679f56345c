import { column, distance, perAxis, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelOfOffset, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { across, cross, dot, lengthOf, minus, stepped, times, unit } from '../geometry/vectors.ts';
import { fillPiece, listPieces, offsetsOf } from '../labels/pieces.ts';
import { THIN_MM } from './head.ts';
import type { Levels } from './levels.ts';
import { valueAt, type Scan } from './scan.ts';

/** The length outside the skin that gives a bar's direction, and the least that will do. */
const [SEEN_MM, LEAST_SEEN_MM] = [7, 2];
const MOST_RADIUS_MM = 8;
const MOST_LENGTH_MM = 50;
const RAYS = 12;

interface Bar {
  atMm: Vec3;
  /** Into the head. */
  way: Vec3;
  radiusMm: number;
}

const meanOf = (places: Vec3[]): Vec3 =>
  times(
    places.reduce((sum, place) => stepped(sum, place)),
    1 / places.length,
  );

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

/** Marks a disc across the bar, as thick as a voxel. */
function markDisc(marks: Uint8Array, grid: Grid, { atMm, way, radiusMm }: Bar): void {
  const [[stepMm], [nx, ny], firstMm] = [voxelSizeMm(grid), grid.dims, column(grid.affine, 3)];
  const [low, high] = [-1, 1].map((side) =>
    perAxis((a) => {
      const index = Math.round((atMm[a] + side * (radiusMm + stepMm) - firstMm[a]) / stepMm);
      return Math.max(0, Math.min(grid.dims[a] - 1, index));
    }),
  );
  for (let k = low[2]; k <= high[2]; k++) {
    for (let j = low[1]; j <= high[1]; j++) {
      for (let i = low[0]; i <= high[0]; i++) {
        const offset = minus(stepped(firstMm, [i, j, k], stepMm), atMm);
        if (Math.abs(dot(offset, way)) <= stepMm / 2 && lengthOf(across(offset, way)) <= radiusMm)
          marks[i + nx * (j + ny * k)] = 1;
      }
    }
  }
}

/** Follows a bar for as long as its own material goes on and has an edge on most sides. */
function follow(scan: Scan, start: Bar, { soft }: Levels, marks: Uint8Array): void {
  const [[stepMm], own] = [voxelSizeMm(scan.grid), valueAt(scan, start.atMm)];
  const isBar = (atMm: Vec3): boolean => Math.abs(valueAt(scan, atMm) - own) < (own - soft) / 2;
  const side = unit(across(Math.abs(start.way[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], start.way));
  let { atMm, way, radiusMm } = start;
  for (let goneMm = 0; goneMm < MOST_LENGTH_MM && isBar(atMm); goneMm += stepMm / 2) {
    const [u, v, mostMm] = [unit(across(side, way)), unit(cross(way, side)), radiusMm + stepMm];
    const rays = Array.from({ length: RAYS }, (_, n) => {
      const angle = (2 * Math.PI * n) / RAYS;
      const out = stepped(times(u, Math.cos(angle)), v, Math.sin(angle));
      let mm = 0;
      while (mm <= mostMm && isBar(stepped(atMm, out, mm))) mm += stepMm / 4;
      return { mm, endMm: stepped(atMm, out, mm) };
    });
    const edges = rays.filter(({ mm }) => mm <= mostMm).map(({ mm }) => mm);
    if (edges.length < RAYS / 3) return;
    radiusMm = Math.min(radiusMm, Math.max(...edges));
    if (edges.length === RAYS) atMm = meanOf(rays.map(({ endMm }) => endMm));
    if (distance(atMm, start.atMm) > SEEN_MM) way = unit(minus(atMm, start.atMm));
    markDisc(marks, scan.grid, { atMm, way, radiusMm: Math.max(...edges) + stepMm });
    atMm = stepped(atMm, way, stepMm / 2);
  }
}

/** The voxels of the bars that enter the head, from the air to their tips. The voxels are upright cubes. */
export function barsOf(scan: Scan, fromCoreMm: Float32Array, levels: Levels): Uint8Array {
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
      if (!bar || !(valueAt(scan, bar.atMm) > bright)) continue;
      follow(scan, bar, levels, marks);
      fillPiece(outside, piece, 0);
    }
  }
  return marks;
}
