import { distance, perAxis, transformPoint, type Axis, type Vec3 } from '../geometry/affine.ts';
import { boxAround, offsetAt, voxelCount, voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';
import { floodFrom } from './flooding.ts';
import { appendRun, type Patch } from './patch.ts';
import { depthLast, forEachInSlab, sliceThrough } from './slab.ts';
import { offsetInWhole, offsetInWindow, windowOnWorld, type Window } from './window.ts';

export interface Brush {
  /** A flat brush stays in the slice across this world axis. Null makes it a ball. */
  flatAxis: Axis | null;
  /** 0 erases. */
  id: number;
  /** An adaptive brush takes only such voxels, and only those that hang together with its path. */
  admits?: (i: number, j: number, k: number) => boolean;
}

export interface Stroke {
  grid: Grid;
  ids: LabelArray;
  brush: Brush;
  lastMm: Vec3 | null;
  /** 1 for each voxel that it has taken. Only the pages that it touches take up memory. */
  covered: Uint8Array;
}

export function beginStroke(grid: Grid, ids: LabelArray, brush: Brush): Stroke {
  return { grid, ids, brush, lastMm: null, covered: new Uint8Array(voxelCount(grid)) };
}

function pointsBetween(from: Vec3, to: Vec3, longestStepMm: number): Vec3[] {
  const steps = Math.max(1, Math.ceil(distance(from, to) / longestStepMm));
  return Array.from({ length: steps + 1 }, (_, n) =>
    perAxis((a) => from[a] + ((to[a] - from[a]) * n) / steps),
  );
}

/** Visits the voxels whose centres lie within the radius of a segment. */
function forEachInCapsule(
  window: Window,
  flatAxis: Axis | null,
  ends: Vec3[],
  radiusMm: number,
  visit: (at: number) => void,
): void {
  const toPlane = depthLast(flatAxis ?? 2);
  const slab =
    flatAxis === null
      ? { toPlane, low: -Infinity, high: Infinity }
      : sliceThrough(window, toPlane, ends[0]);
  const [[u0, v0, w0], [u1, v1, w1]] = ends.map((end) => transformPoint(toPlane, end));
  const [du, dv, dw] = [u1 - u0, v1 - v0, w1 - w0];
  const lengthSquared = du * du + dv * dv + dw * dw || 1;
  const limit = radiusMm * radiusMm * (1 + 1e-6);
  forEachInSlab(window, slab, (at, u, v, w) => {
    const x = u - u0;
    const y = v - v0;
    const z = flatAxis === null ? w - w0 : 0;
    const t = Math.max(0, Math.min(1, (x * du + y * dv + z * dw) / lengthSquared));
    if ((x - t * du) ** 2 + (y - t * dv) ** 2 + (z - t * dw) ** 2 <= limit) visit(at);
  });
}

function sweep(stroke: Stroke, ends: Vec3[], radiusMm: number, take: (at: number) => void): void {
  const [{ grid, covered, brush }, sizeMm] = [stroke, voxelSizeMm(stroke.grid)];
  const halfDiagonalMm = Math.hypot(...sizeMm) / 2;
  const window = windowOnWorld(grid, boxAround(ends), radiusMm + 2 * halfDiagonalMm);
  const path = pointsBetween(ends[0], ends[1], Math.min(...sizeMm) / 2)
    .map((point) => offsetAt(grid, point))
    .filter((at) => at >= 0);
  const cover = (visit: (at: number) => void): void => {
    forEachInCapsule(window, brush.flatAxis, ends, radiusMm, visit);
    // A brush thinner than a voxel may miss every centre, yet must leave an unbroken line.
    if (radiusMm < halfDiagonalMm) for (const at of path) visit(at);
  };
  const { admits } = brush;
  if (!admits) return cover(take);
  const [under, [i0, j0, k0]] = [new Uint8Array(voxelCount(window)), window.corner];
  const seeds = path.map((at) => offsetInWindow(window, at));
  cover((at) => {
    const within = offsetInWindow(window, at);
    under[within] = 1;
    if (covered[at]) seeds.push(within);
  });
  const runs = floodFrom(
    window,
    seeds,
    (at, i, j, k) => !!under[at] && admits(i + i0, j + j0, k + k0),
  );
  for (const [start, length] of runs) {
    for (let first = offsetInWhole(window, start), n = 0; n < length; n++) take(first + n);
  }
}

/** Drags the brush on to a point. Returns the wish to paint the voxels that it newly covers. */
export function extendStroke(stroke: Stroke, toMm: Vec3, radiusMm: number): Patch {
  const { grid, ids, covered, brush, lastMm } = stroke;
  const joins =
    lastMm && (brush.flatAxis === null || lastMm[brush.flatAxis] === toMm[brush.flatAxis]);
  // Short pieces keep the searched box close to the painted area on a long diagonal.
  const pieceMm = 4 * Math.max(radiusMm, Math.min(...voxelSizeMm(grid)));
  const stops = pointsBetween(joins ? lastMm : toMm, toMm, pieceMm);
  const [fresh, runs]: number[][] = [[], []];
  for (let n = 1; n < stops.length; n++) {
    sweep(stroke, stops.slice(n - 1, n + 1), radiusMm, (at) => {
      if (!covered[at]) fresh.push(at);
      covered[at] = 1;
    });
  }
  stroke.lastMm = toMm;
  for (const at of Uint32Array.from(fresh).sort()) appendRun(runs, at, 1, ids[at], brush.id);
  return Uint32Array.from(runs);
}
