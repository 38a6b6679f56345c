import type { Pair } from './pair.ts';

/** Of the mask's voxels in a window; `a` is the image and `b` the reference. */
export interface Moments {
  count: number;
  meanA: number;
  meanB: number;
  varianceA: number;
  varianceB: number;
  covariance: number;
}

const SUMS = 6;

function addSection(
  { dims, image, reference, inside }: Pair,
  plane: Float64Array,
  k: number,
  sign: number,
): void {
  if (k < 0 || k >= dims[2]) return;
  const size = dims[0] * dims[1];
  for (let at = k * size, to = 0; to < plane.length; at++, to += SUMS) {
    if (!inside[at]) continue;
    const a = image[at];
    const b = reference[at];
    plane[to] += sign;
    plane[to + 1] += sign * a;
    plane[to + 2] += sign * b;
    plane[to + 3] += sign * a * a;
    plane[to + 4] += sign * b * b;
    plane[to + 5] += sign * a * b;
  }
}

/** A summed-area table, whose first row and column stay 0. */
function accumulate(plane: Float64Array, table: Float64Array, nx: number, ny: number): void {
  const row = SUMS * (nx + 1);
  for (let j = 0, from = 0; j < ny; j++) {
    for (let to = row * (j + 1) + SUMS, end = to + SUMS * nx; to < end; to++, from++) {
      table[to] = plane[from] + table[to - row] - table[to - row - SUMS] + table[to - SUMS];
    }
  }
}

/**
 * Visits the window around each voxel of the mask. It reaches `radius` voxels within a section and
 * `depth` sections to each side, and costs the same at any size. The moments' object is reused.
 */
export function forEachWindow(
  pair: Pair,
  radius: number,
  depth: number,
  visit: (moments: Moments, at: number) => void,
): void {
  const [nx, ny, nz] = pair.dims;
  const plane = new Float64Array(SUMS * nx * ny);
  const table = new Float64Array(SUMS * (nx + 1) * (ny + 1));
  const sums = new Float64Array(SUMS);
  const m = { count: 0, meanA: 0.5, meanB: 0.5, varianceA: 0.5, varianceB: 0.5, covariance: 0.5 };
  // Rounding in the sums would give a flat window a tiny variance of either sign.
  const flat = 1e-9 * pair.peak ** 2;
  for (let k = 0; k < depth; k++) addSection(pair, plane, k, 1);
  for (let k = 0, at = 0; k < nz; k++) {
    addSection(pair, plane, k - depth - 1, -1);
    addSection(pair, plane, k + depth, 1);
    accumulate(plane, table, nx, ny);
    for (let j = 0; j < ny; j++) {
      const top = SUMS * (nx + 1) * Math.max(0, j - radius);
      const bottom = SUMS * (nx + 1) * Math.min(ny, j + radius + 1);
      for (let i = 0; i < nx; i++, at++) {
        if (!pair.inside[at]) continue;
        const left = SUMS * Math.max(0, i - radius);
        const right = SUMS * Math.min(nx, i + radius + 1);
        for (let s = 0; s < SUMS; s++) {
          const lower = table[bottom + right + s] - table[bottom + left + s];
          sums[s] = lower - table[top + right + s] + table[top + left + s];
        }
        const share = 1 / sums[0];
        m.count = sums[0];
        m.meanA = sums[1] * share;
        m.meanB = sums[2] * share;
        m.varianceA = sums[3] * share - m.meanA * m.meanA;
        m.varianceB = sums[4] * share - m.meanB * m.meanB;
        m.covariance = sums[5] * share - m.meanA * m.meanB;
        if (m.varianceA < flat) m.varianceA = m.covariance = 0;
        if (m.varianceB < flat) m.varianceB = m.covariance = 0;
        visit(m, at);
      }
    }
  }
}
