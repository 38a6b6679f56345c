import { column, invert, perAxis } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';

/** The voxel steps (i, j, k) that stay within a radius, inclusive, measured through the affine. */
export function sphereSteps({ affine, dims }: Grid, radiusMm: number): Int32Array {
  // Headers hold single precision, so 5 x 0.2 mm may come out a little above 1 mm.
  const limit = radiusMm * (1 + 1e-5);
  const inverse = invert(affine);
  const reach = perAxis((a) => {
    const voxelsPerMm = Math.hypot(inverse[a], inverse[4 + a], inverse[8 + a]);
    return Math.min(dims[a] - 1, Math.floor(limit * voxelsPerMm));
  });
  const [u, v, w] = [0, 1, 2].map((axis) => column(affine, axis));
  const steps: number[] = [];
  for (let k = -reach[2]; k <= reach[2]; k++) {
    for (let j = -reach[1]; j <= reach[1]; j++) {
      for (let i = -reach[0]; i <= reach[0]; i++) {
        const stepMm = perAxis((a) => i * u[a] + j * v[a] + k * w[a]);
        if (Math.hypot(...stepMm) <= limit) steps.push(i, j, k);
      }
    }
  }
  return Int32Array.from(steps);
}
