import { column, distance, perAxis, type Vec3 } from '../geometry/affine.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { across, cross, dot, lengthOf, minus, stepped, times, unit } from '../geometry/vectors.ts';
import type { Levels } from './levels.ts';
import { valueAt, type Scan } from './scan.ts';

const MOST_LENGTH_MM = 50;
/** After this length, the way that was gone gives the direction. */
const STRAIGHT_MM = 7;
/** An edge may be lost for this long, if it then shows for twice as long. */
const UNSEEN_MM = 1;
const RAYS = 12;
/** Of a bar's contrast with soft tissue. It is of one material, and the gap to the bone may be faint. */
const EDGE_SHARE = 0.15;
const CLEAR = 1.4;

export interface Bar {
  atMm: Vec3;
  /** Into the head. */
  way: Vec3;
  radiusMm: number;
}

export const meanOf = (places: Vec3[]): Vec3 =>
  times(
    places.reduce((sum, place) => stepped(sum, place)),
    1 / places.length,
  );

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

export function waysAround(way: Vec3): Vec3[] {
  const u = unit(across(Math.abs(way[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], way));
  return Array.from({ length: RAYS }, (_, n) => {
    const angle = (2 * Math.PI * n) / RAYS;
    return stepped(times(u, Math.cos(angle)), cross(way, u), Math.sin(angle));
  });
}

/** Marks a bar for as long as its own material goes on and shows an edge. `blurMm` is the width of its rim. */
export function follow(
  scan: Scan,
  start: Bar,
  levels: Levels,
  blurMm: number,
  marks: Uint8Array,
): void {
  const [[stepMm], { soft, threshold }] = [voxelSizeMm(scan.grid), levels];
  const inside = waysAround(start.way).map((out) =>
    valueAt(scan, stepped(start.atMm, out, start.radiusMm / 4)),
  );
  const own = inside.reduce((sum, value) => sum + value) / RAYS;
  const noise = Math.max(...inside) - Math.min(...inside);
  const leeway = Math.min((own - soft) / 2, EDGE_SHARE * (own - soft) + noise);
  const isBar = (atMm: Vec3, leeways = 1): boolean =>
    Math.abs(valueAt(scan, atMm) - own) < leeways * leeway;
  const unsure: Bar[] = [];
  const markUnsure = (): void =>
    unsure.splice(0).forEach((disc) => markDisc(marks, scan.grid, disc));
  let [{ atMm, way, radiusMm }, owedMm] = [start, 0];
  for (let goneMm = 0; goneMm < MOST_LENGTH_MM && isBar(atMm); goneMm += stepMm / 2) {
    const mostMm = radiusMm + 1.5 * stepMm;
    const rays = waysAround(way).map((out) => {
      let mm = 0;
      while (mm <= mostMm && isBar(stepped(atMm, out, mm))) mm += stepMm / 4;
      // A material that differs by just the leeway crosses it by noise alone.
      const isClear = [0, 0.5, 1].some((on) => !isBar(stepped(atMm, out, mm + on * stepMm), CLEAR));
      return { mm: isClear ? mm : Infinity, endMm: stepped(atMm, out, mm) };
    });
    const edges = rays.filter(({ mm }) => mm <= mostMm).map(({ mm }) => mm);
    const isSeen = edges.length >= RAYS / 2;
    // It tapers, but no faster than a cone, though its tip fades in the image.
    if (isSeen) radiusMm = Math.max(radiusMm - stepMm / 2, Math.min(radiusMm, Math.max(...edges)));
    if (edges.length === RAYS) atMm = meanOf(rays.map(({ endMm }) => endMm));
    if (distance(atMm, start.atMm) > STRAIGHT_MM) way = unit(minus(atMm, start.atMm));
    unsure.push({ atMm, way, radiusMm: radiusMm + blurMm });
    owedMm = Math.max(0, owedMm + (isSeen ? -stepMm / 4 : stepMm / 2));
    if (owedMm > UNSEEN_MM) return;
    if (owedMm < 1e-6) markUnsure();
    atMm = stepped(atMm, way, stepMm / 2);
  }
  // A tip that does not rest on bone has a rim too.
  if (owedMm > 1e-6 || !(valueAt(scan, stepped(atMm, way, 1.5 * blurMm)) < threshold)) return;
  for (let mm = 0; mm < blurMm; mm += stepMm / 2)
    markDisc(marks, scan.grid, { atMm: stepped(atMm, way, mm), way, radiusMm: radiusMm + blurMm });
}
