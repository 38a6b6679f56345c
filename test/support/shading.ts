// Bias fields and Rician noise to plant in an image, and how well a found field matches.
import { perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelOfOffset, type Grid } from '../../core/geometry/grid.ts';
import { boxOfMask } from '../../core/mask.ts';
import { seeded } from './animals.ts';

/** The logarithm of a gain, at a place from -1 to 1 across the brain. */
export type Shape = (place: Vec3) => number;

export const SHAPES = {
  ramp: ([x, y, z]) => 0.5 * x + 0.7 * y + 0.5 * z,
  spot: ([x, y, z]) => Math.exp(-((x - 0.3) ** 2 + (y + 0.2) ** 2 + (z - 0.2) ** 2)),
  waves: ([x, y, z]) =>
    Math.sin(2.2 * x + 0.5) * Math.cos(1.8 * y - 0.4) + 0.6 * Math.sin(2 * z + y + 1),
  rim: ([x, y, z]) => x * x + y * y + z * z,
  coil: ([x, y, z]) => -Math.log(1 + 1.4 * (x - 0.2) ** 2 + 2 * (y + 0.1) ** 2 + (z - 1.5) ** 2),
} satisfies Record<string, Shape>;

/** Gains that span `ratio` to 1 within the brain. */
export function plantedField(grid: Grid, brain: Uint8Array, shape: Shape, ratio: number) {
  const { min, max } = boxOfMask(grid.dims, brain)!;
  const logs = new Float32Array(brain.length);
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < logs.length; at++) {
    const voxel = voxelOfOffset(grid, at);
    logs[at] = shape(perAxis((a) => (2 * voxel[a] - min[a] - max[a]) / (max[a] - min[a])));
    if (brain[at]) [least, most] = [Math.min(least, logs[at]), Math.max(most, logs[at])];
  }
  return logs.map((log) => ratio ** ((log - least) / (most - least) - 0.5));
}

export function withRician(
  values: Float32Array,
  sigmaAt: (at: number) => number,
  random = seeded(1),
) {
  return values.map((value, at) => {
    const sigma = sigmaAt(at);
    if (!sigma) return value;
    const [size, angle] = [sigma * Math.sqrt(-2 * Math.log(1 - random())), 2 * Math.PI * random()];
    return Math.hypot(value + size * Math.cos(angle), size * Math.sin(angle));
  });
}

/** Pearson's correlation within a mask, and the standard deviation of the log of their ratio. */
export function likeness(found: ArrayLike<number>, planted: ArrayLike<number>, mask: Uint8Array) {
  let [n, a, b, aa, bb, ab, d, dd] = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < mask.length; at++) {
    if (!mask[at]) continue;
    const log = Math.log(found[at] / planted[at]);
    n++;
    a += found[at];
    b += planted[at];
    aa += found[at] ** 2;
    bb += planted[at] ** 2;
    ab += found[at] * planted[at];
    d += log;
    dd += log ** 2;
  }
  const correlation = (n * ab - a * b) / Math.sqrt((n * aa - a * a) * (n * bb - b * b));
  return { correlation, error: Math.sqrt(Math.max(0, dd / n - (d / n) ** 2)) };
}
