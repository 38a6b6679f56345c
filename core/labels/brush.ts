import { column, distance, invert, perAxis, transformPoint } from '../geometry/affine.ts';
import { AXES, type Axis, type Vec3 } from '../geometry/affine.ts';
import { boxAround, offsetAt, TIE_NUDGE_MM, transformBox, voxelSizeMm } from '../geometry/grid.ts';
import type { Grid } from '../geometry/grid.ts';
import type { LabelArray } from './atlas.ts';
import { appendRun, type Patch } from './patch.ts';

export interface Brush {
  radiusMm: number;
  /** A flat brush stays in the slice across this world axis. Null makes it a ball. */
  flatAxis: Axis | null;
  /** 0 erases. */
  id: number;
  mayReplace: (id: number) => boolean;
}

/** A stroke under way. It paints `ids` directly and remembers what it covered. */
export interface Stroke {
  grid: Grid;
  ids: LabelArray;
  brush: Brush;
  lastMm: Vec3 | null;
  covered: Map<number, number>;
}

export function beginStroke(grid: Grid, ids: LabelArray, brush: Brush): Stroke {
  return { grid, ids, brush, lastMm: null, covered: new Map() };
}

function paintVoxel({ ids, brush, covered }: Stroke, offset: number): void {
  if (offset < 0 || ids[offset] === brush.id || !brush.mayReplace(ids[offset])) return;
  covered.set(offset, ids[offset]);
  ids[offset] = brush.id;
}

/** Paints the voxels whose centres lie within the radius of a segment. */
function paintCapsule(stroke: Stroke, fromMm: Vec3, toMm: Vec3): void {
  const { affine, dims } = stroke.grid;
  const { radiusMm, flatAxis } = stroke.brush;
  // A flat brush takes the voxels that its slice passes through, which are those the slice shows.
  const halfSlab =
    flatAxis === null
      ? 0
      : AXES.reduce<number>((sum, a) => sum + Math.abs(affine[4 * a + flatAxis]), 0) / 2;
  const reach = boxAround([fromMm, toMm], radiusMm);
  if (flatAxis !== null) {
    reach.min[flatAxis] = fromMm[flatAxis] - halfSlab;
    reach.max[flatAxis] = fromMm[flatAxis] + halfSlab;
  }
  const box = transformBox(invert(affine), reach);
  const low = perAxis((a) => Math.max(0, Math.floor(box.min[a])));
  const high = perAxis((a) => Math.min(dims[a] - 1, Math.ceil(box.max[a])));
  const [ux, uy, uz] = perAxis((a) => toMm[a] - fromMm[a]);
  const lengthSquared = ux * ux + uy * uy + uz * uz || 1;
  const limit = radiusMm * radiusMm * (1 + 1e-6);
  const step = column(affine, 0);
  const p: Vec3 = [0, 0, 0];
  for (let k = low[2]; k <= high[2]; k++) {
    for (let j = low[1]; j <= high[1]; j++) {
      const rowMm = transformPoint(affine, [0, j, k]);
      for (let i = low[0]; i <= high[0]; i++) {
        for (let a = 0; a < 3; a++) p[a] = rowMm[a] + i * step[a] - fromMm[a];
        if (flatAxis !== null) {
          if (Math.abs(p[flatAxis] - TIE_NUDGE_MM) > halfSlab) continue;
          p[flatAxis] = 0;
        }
        const t = Math.max(0, Math.min(1, (p[0] * ux + p[1] * uy + p[2] * uz) / lengthSquared));
        if ((p[0] - t * ux) ** 2 + (p[1] - t * uy) ** 2 + (p[2] - t * uz) ** 2 <= limit) {
          paintVoxel(stroke, i + dims[0] * (j + dims[1] * k));
        }
      }
    }
  }
}

function pointsBetween(from: Vec3, to: Vec3, longestStepMm: number): Vec3[] {
  const steps = Math.max(1, Math.ceil(distance(from, to) / longestStepMm));
  return Array.from({ length: steps + 1 }, (_, n) =>
    perAxis((a) => from[a] + ((to[a] - from[a]) * n) / steps),
  );
}

/** Drags the brush to a point, painting all the way from the last one. */
export function extendStroke(stroke: Stroke, toMm: Vec3): void {
  const { flatAxis, radiusMm } = stroke.brush;
  const last = stroke.lastMm;
  const fromMm = last && (flatAxis === null || last[flatAxis] === toMm[flatAxis]) ? last : toMm;
  const voxelMm = Math.min(...voxelSizeMm(stroke.grid));
  // Short pieces keep the searched box close to the painted area on a long diagonal.
  const stops = pointsBetween(fromMm, toMm, 4 * Math.max(radiusMm, voxelMm));
  for (let n = 1; n < stops.length; n++) paintCapsule(stroke, stops[n - 1], stops[n]);
  // A brush thinner than a voxel may miss every centre, yet must leave an unbroken line.
  if (radiusMm < Math.hypot(...voxelSizeMm(stroke.grid)) / 2) {
    for (const point of pointsBetween(fromMm, toMm, voxelMm / 2)) {
      paintVoxel(stroke, offsetAt(stroke.grid, point));
    }
  }
  stroke.lastMm = toMm;
}

export function strokePatch({ covered, brush }: Stroke): Patch {
  const runs: number[] = [];
  for (const offset of Uint32Array.from(covered.keys()).sort()) {
    appendRun(runs, offset, 1, covered.get(offset) ?? 0, brush.id);
  }
  return Uint32Array.from(runs);
}
