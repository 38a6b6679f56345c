import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import { atMidDepth, type Columns } from './columns.ts';
import type { Progress } from './marching.ts';
import type { Sheet } from './sheet.ts';
import { cosine, smoothInBank } from './smoothing.ts';

const BLUR_MM = 0.6;

/** Half the divergence of the normals, within a voxel's own bank. NaN where it has no neighbour on an axis. */
function bendAt({ around, normals }: Sheet, sizeMm: number[], n: number): number {
  let spread = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [change, steps] = [0, 0];
    for (let side = 0; side < 2; side++) {
      const m = around[6 * n + 2 * axis + side];
      if (m < 0 || cosine(normals, n, m) <= 0) continue;
      change += (2 * side - 1) * (normals[3 * m + axis] - normals[3 * n + axis]);
      steps++;
    }
    // Along the normal itself nothing changes, so cortex of one voxel needs no neighbour there.
    if (steps > 0 || Math.abs(normals[3 * n + axis]) < 0.9) spread += change / steps / sizeMm[axis];
  }
  return -spread / 2;
}

/** The mean curvature of the mid surface in each voxel's column. It is positive in sulci, and -1/r on a ball. */
export function curvaturesPerMm(
  sheet: Sheet,
  columns: Columns,
  onProgress: Progress,
): Float32Array {
  const [{ offsets, kinds }, sizeMm] = [sheet, voxelSizeMm(sheet.grid)];
  const [bends, known] = [new Float32Array(kinds.length), new Float32Array(kinds.length)];
  offsets.forEach((at, n) => {
    const bend = bendAt(sheet, sizeMm, n);
    if (Number.isNaN(bend)) return;
    bends[at] = bend;
    known[at] = 1;
  });
  const [sums, weights] = [bends, known].map((field) => atMidDepth(sheet, columns, field));
  return smoothInBank(
    sheet,
    sums.map((sum, n) => sum / weights[n] || 0),
    weights.map((weight, n) => weight * columns.trust[n]),
    Math.max(BLUR_MM, ...sizeMm),
    onProgress,
  );
}
