import { forEachHalf, type Half } from '../comparing/halves.ts';
import { distance, transformPoint, type Vec3 } from '../geometry/affine.ts';
import { voxelOfOffset, voxelVolumeMm3, type Grid } from '../geometry/grid.ts';
import type { Atlas } from '../labels/atlas.ts';
import { censusOf, centroidMm, countRun, type Census } from '../labels/census.ts';
import { appendRun, type Patch } from '../labels/patch.ts';
import type { Runs } from '../labels/runs.ts';
import { labelNamer } from '../labels/table.ts';

/** Voxels, as a start and a length for each run. None spans two rows. */
export type Region = readonly number[];

/** What every search needs, worked out once. */
export interface Survey extends Atlas {
  runs: Runs;
  census: Census;
  /** Each label's voxels on either side of the midline, and on it. */
  halves: Map<number, Record<Half, number[]>>;
  midlineMm: number;
  partners: ReadonlyMap<number, number>;
  voxelMm3: number;
  nameOf: (id: number) => string;
}

export function surveyOf(
  atlas: Atlas,
  runs: Runs,
  midlineMm: number,
  partners: Survey['partners'],
): Survey {
  const { grid, ids, table } = atlas;
  const halves: Survey['halves'] = new Map();
  forEachHalf(grid, runs, midlineMm, (start, length, id, half) => {
    if (!halves.has(id)) halves.set(id, { left: [], midline: [], right: [] });
    halves.get(id)?.[half].push(start, length);
  });
  const [census, voxelMm3, nameOf] = [censusOf(grid, ids), voxelVolumeMm3(grid), labelNamer(table)];
  return { ...atlas, runs, census, halves, midlineMm, partners, voxelMm3, nameOf };
}

export function regionOf({ halves }: Survey, id: number): Region {
  const { left = [], midline = [], right = [] } = halves.get(id) ?? {};
  return left.concat(midline, right);
}

export const stridesOf = ({ dims: [nx, ny] }: Grid): Vec3 => [1, nx, nx * ny];

export function forEachVoxel(region: Region, visit: (at: number) => void): void {
  for (let n = 0; n < region.length; n += 2) {
    for (let at = region[n]; at < region[n] + region[n + 1]; at++) visit(at);
  }
}

export function voxelsIn(region: Region): number {
  return region.reduce((sum, value, n) => sum + (n % 2) * value, 0);
}

/** The centre of the region's voxel that is nearest to its centroid, which may lie outside it. */
export function placeIn(grid: Grid, region: Region): Vec3 {
  const census: Census = new Map();
  for (let n = 0; n < region.length; n += 2) {
    countRun(census, 1, voxelOfOffset(grid, region[n]), region[n + 1]);
  }
  const [middleMm] = [...census.values()].map((count) => centroidMm(grid, count));
  let [best, leastMm] = [middleMm, Infinity];
  for (let n = 0; n < region.length; n += 2) {
    const centre = voxelOfOffset(grid, region[n] + (region[n + 1] >> 1));
    const worldMm = transformPoint(grid.affine, centre);
    const awayMm = distance(worldMm, middleMm);
    if (awayMm < leastMm) [best, leastMm] = [worldMm, awayMm];
  }
  return best;
}

/** A place in the label's larger half. */
export function placeOfLabel({ grid, halves }: Survey, id: number): Vec3 | null {
  const parts = Object.values(halves.get(id) ?? {}).sort((a, b) => voxelsIn(b) - voxelsIn(a));
  return parts.length > 0 ? placeIn(grid, parts[0]) : null;
}

/** The patch that gives a region's voxels one id. */
export function patchTo({ ids }: Survey, region: Region, id: number): Patch {
  const [offsets, runs]: number[][] = [[], []];
  forEachVoxel(region, (at) => offsets.push(at));
  for (const at of Uint32Array.from(offsets).sort()) appendRun(runs, at, 1, ids[at], id);
  return Uint32Array.from(runs);
}

/** The ids that border on a region, with the faces shared, the most first. 0 stands for none. */
export function contactsOf({ grid, ids }: Survey, region: Region): [id: number, faces: number][] {
  const [strides, faces] = [stridesOf(grid), new Map<number, number>()];
  forEachVoxel(region, (at) => {
    const voxel = voxelOfOffset(grid, at);
    strides.forEach((stride, axis) => {
      for (const step of [-1, 1]) {
        const index = voxel[axis] + step;
        const id = index < 0 || index >= grid.dims[axis] ? ids[at] : ids[at + step * stride];
        if (id !== ids[at]) faces.set(id, (faces.get(id) ?? 0) + 1);
      }
    });
  });
  return [...faces].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
}

/** Two or three digits, such as "0.016 mm³" or "1790 mm³". */
export function volumeText(mm3: number): string {
  return `${mm3 < 10 ? Number(mm3.toPrecision(2)) : mm3.toFixed(mm3 < 100 ? 1 : 0)} mm³`;
}
