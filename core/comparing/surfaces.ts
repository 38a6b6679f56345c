import type { Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { runsOf } from '../labels/runs.ts';

/** For each id, the array positions of its voxels that have a face on something else, or on the grid's edge. */
export function surfaceVoxels(
  { dims: [nx, ny, nz] }: Grid,
  ids: LabelArray,
): Map<number, number[]> {
  const surfaces = new Map<number, number[]>();
  const [runs, slice] = [runsOf(ids, nx), nx * ny];
  for (let n = 0; n < runs.ids.length; n++) {
    const id = runs.ids[n];
    const first = runs.starts[n];
    const last = first + runs.lengths[n] - 1;
    const j = Math.floor(first / nx) % ny;
    const atEdge = j === 0 || j === ny - 1 || first < slice || first >= slice * (nz - 1);
    let surface = surfaces.get(id);
    if (!surface) surfaces.set(id, (surface = []));
    for (let at = first; at <= last; at++) {
      const ends = atEdge || at === first || at === last;
      const beside = ends || ids[at - nx] !== id || ids[at + nx] !== id;
      if (beside || ids[at - slice] !== id || ids[at + slice] !== id) surface.push(at);
    }
  }
  return surfaces;
}

/** The x, y and z in millimetres of each of those voxels. */
export function centresMm(
  { dims: [nx, ny], affine }: Grid,
  offsets: readonly number[],
): Float64Array {
  const [m, points] = [Float64Array.from(affine), new Float64Array(3 * offsets.length)];
  for (let n = 0; n < offsets.length; n++) {
    const row = Math.floor(offsets[n] / nx);
    const k = Math.floor(row / ny);
    const j = row - k * ny;
    const i = offsets[n] - row * nx;
    for (let a = 0; a < 3; a++)
      points[3 * n + a] = m[a] * i + m[4 + a] * j + m[8 + a] * k + m[12 + a];
  }
  return points;
}
