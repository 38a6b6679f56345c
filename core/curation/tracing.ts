import { transformPoint, type Axis, type Vec3 } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../geometry/grid.ts';
import { floodFrom, withHolesFilled } from '../labels/flooding.ts';
import { sheetOf, type Sheet } from '../labels/sheet.ts';
import { depthLast } from '../labels/slab.ts';
import { readerOn, type Guide } from './imaging.ts';
import { offsetWithin, squaresFrom, windowAround } from './places.ts';

export interface Level {
  at: Vec3;
  normal: Axis;
  darker: boolean;
  /** 0 sets no limit. */
  reachMm: number;
}

export interface Traced {
  sheet: Sheet;
  enclosed: Uint8Array;
}

/** What the image's contour line through a voxel encloses in one slice. */
export function traceLevel(
  grid: Grid,
  image: Guide,
  { at, normal, darker, reachMm }: Level,
): Traced {
  const toPlane = depthLast(normal);
  const centreMm = transformPoint(grid.affine, voxelOfOffset(grid, offsetWithin(grid, at)));
  const [u0, v0, depth] = transformPoint(toPlane, centreMm);
  const sheet = sheetOf(windowAround(grid, at, reachMm), toPlane, depth);
  const [read, squareTo] = [readerOn(sheet, image), squaresFrom(sheet, centreMm)];
  const seed = sheet.pixelAt(u0, v0);
  const [level, sign] = [read(...voxelOfOffset(sheet, seed)), darker ? -1 : 1];
  const belongs = (_: number, i: number, j: number): boolean =>
    sign * (read(i, j, 0) - level) >= 0 && (reachMm === 0 || squareTo(i, j, 0) <= reachMm ** 2);
  const region = new Uint8Array(voxelCount(sheet));
  for (const [start, n] of floodFrom(sheet, [seed], belongs)) region.fill(1, start, start + n);
  return { sheet, enclosed: withHolesFilled(sheet, region) };
}

/** The pixels' edges between inside and outside, each as its two ends in the world. */
export function borderOf({ sheet, enclosed }: Traced): Vec3[][] {
  const [[nu, nv], edges] = [sheet.dims, [] as Vec3[][]];
  const holds = (i: number, j: number): number =>
    i < 0 || i >= nu ? 0 : (enclosed[i + nu * j] ?? 0);
  const corner = (i: number, j: number): Vec3 =>
    transformPoint(sheet.affine, [i - 0.5, j - 0.5, 0]);
  for (let j = 0; j <= nv; j++) {
    for (let i = 0; i <= nu; i++) {
      if (holds(i, j) !== holds(i - 1, j)) edges.push([corner(i, j), corner(i, j + 1)]);
      if (holds(i, j) !== holds(i, j - 1)) edges.push([corner(i, j), corner(i + 1, j)]);
    }
  }
  return edges;
}
