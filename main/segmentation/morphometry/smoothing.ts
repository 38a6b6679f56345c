import { voxelSizeMm } from '../../../core/geometry/grid.ts';
import type { Progress } from './marching.ts';
import type { Sheet } from './sheet.ts';

/** Enough to even out the steps of hard classes. */
const NORMAL_BLUR_VOXELS = 1.2;

export function cosine(vectors: Float32Array, n: number, m: number): number {
  const [a, b] = [3 * n, 3 * m];
  return (
    vectors[a] * vectors[b] + vectors[a + 1] * vectors[b + 1] + vectors[a + 2] * vectors[b + 2]
  );
}

/** How often to mix each voxel with its six neighbours, and by how much on each axis, for a Gaussian. */
function diffusion({ grid }: Sheet, sigmaMm: number): { passes: number; rates: number[] } {
  const variances = voxelSizeMm(grid).map((mm) => (sigmaMm / mm) ** 2);
  const passes = Math.ceil(1.15 * (variances[0] + variances[1] + variances[2]));
  return { passes, rates: variances.map((variance) => variance / (2 * passes)) };
}

function normalise(vectors: Float32Array, units: Float32Array): void {
  for (let n = 0; 3 * n < vectors.length; n++) {
    const scale = 1 / (Math.sqrt(cosine(vectors, n, n)) || 1);
    for (let m = 3 * n; m < 3 * n + 3; m++) units[m] = vectors[m] * scale;
  }
}

/** A neighbour counts by its cosine, so that the opposite bank confirms a direction and does not cancel it. */
export function smoothNormals(sheet: Sheet, slopes: Float32Array, onProgress: Progress): void {
  const { grid, around, normals, offsets } = sheet;
  const { passes, rates } = diffusion(sheet, NORMAL_BLUR_VOXELS * Math.max(...voxelSizeMm(grid)));
  const own = 1 - 2 * (rates[0] + rates[1] + rates[2]);
  let [from, to]: Float32Array[] = [slopes, new Float32Array(slopes.length)];
  for (let pass = 0; pass < passes; pass++, [from, to] = [to, from]) {
    onProgress(pass / passes);
    normalise(from, normals);
    for (let n = 0; n < offsets.length; n++) {
      let x = own * from[3 * n];
      let y = own * from[3 * n + 1];
      let z = own * from[3 * n + 2];
      const isBlank = x === 0 && y === 0 && z === 0;
      for (let face = 0; face < 6; face++) {
        const m = around[6 * n + face];
        if (m < 0) continue;
        const weight = rates[face >> 1] * (isBlank ? 1 : cosine(normals, n, m));
        x += weight * from[3 * m];
        y += weight * from[3 * m + 1];
        z += weight * from[3 * m + 2];
      }
      to[3 * n] = x;
      to[3 * n + 1] = y;
      to[3 * n + 2] = z;
    }
  }
  normalise(from, normals);
}

/** A Gaussian mean of weighted values that stays in each voxel's own bank. Where none has weight it is 0. */
export function smoothInBank(
  sheet: Sheet,
  values: Float32Array,
  weights: Float32Array,
  sigmaMm: number,
  onProgress: Progress,
): Float32Array {
  const [{ around, normals }, { passes, rates }] = [sheet, diffusion(sheet, sigmaMm)];
  const joined = new Int32Array(around.length);
  let [from, to] = [0, 1].map(() => new Float32Array(2 * values.length));
  for (let n = 0; n < values.length; n++) {
    from[2 * n] = weights[n] * values[n];
    from[2 * n + 1] = weights[n];
    for (let f = 6 * n; f < 6 * n + 6; f++)
      joined[f] = 2 * (around[f] >= 0 && cosine(normals, n, around[f]) > 0 ? around[f] : n);
  }
  const [rx, ry, rz] = rates;
  const own = 1 - 2 * (rx + ry + rz);
  for (let pass = 0; pass < passes; pass++, [from, to] = [to, from]) {
    onProgress(pass / passes);
    for (let at = 0; at < from.length; at++) {
      const [f, part] = [6 * (at >> 1), at & 1];
      to[at] =
        own * from[at] +
        rx * (from[joined[f] + part] + from[joined[f + 1] + part]) +
        ry * (from[joined[f + 2] + part] + from[joined[f + 3] + part]) +
        rz * (from[joined[f + 4] + part] + from[joined[f + 5] + part]);
    }
  }
  return values.map((_, n) => from[2 * n] / from[2 * n + 1] || 0);
}
