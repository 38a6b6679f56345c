// Scans made from other scans by a known pose and field, to score registrations on.
import { compose, distance, invert, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import { transformPoint, type Affine, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, transformBox, voxelCount, voxelOfOffset } from '../../core/geometry/grid.ts';
import type { Box, Grid } from '../../core/geometry/grid.ts';
import { pointMapper, type Mapping, type Warp } from '../../core/transform/transform.ts';
import { newHeader, type Volume } from '../../core/volume.ts';
import { shiftBy, turnOf } from '../../core/transform/rigid.ts';
import { resampleVolume } from '../../main/registration/resample.ts';
import { newControl } from '../../native/control.ts';

export const context = { control: newControl(), threads: 2 };
export const spaceOf = (grid: Grid) => ({ grid, header: newHeader(grid) });
export const mean = (values: number[]) => values.reduce((sum, v) => sum + v, 0) / values.length;

export type Random = () => number;
export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function unitVector(random: Random, length = 3) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const vector = Array.from({ length }, normal);
  return vector.map((value) => value / Math.hypot(...vector));
}

/** Any turn at all, and a shift of 40 mm. */
export function anyPose(random: Random, scale = 1): Affine {
  const turn = compose(
    turnOf(unitVector(random, 4)),
    scaleAndShift([scale, scale, scale], [0, 0, 0]),
  );
  return compose(shiftBy(unitVector(random).map((v) => 40 * v) as Vec3), turn);
}

export function gridOver({ min, max }: Box, voxelMm: number): Grid {
  const dims = perAxis((a) => Math.ceil((max[a] - min[a]) / voxelMm));
  const first = perAxis((a) => min[a] + voxelMm / 2);
  return { dims, affine: scaleAndShift([voxelMm, voxelMm, voxelMm], first) };
}

/** Plane waves of 14 to 54 mm, which move a point by about 1.7 mm. */
export function anyField(random: Random, over: Grid): Warp {
  const grid = gridOver(transformBox(scaleAndShift([1.2, 1.2, 1.2], [0, 0, 0]), boundsMm(over)), 2);
  const size = voxelCount(grid);
  const shiftsMm = new Float32Array(3 * size);
  for (let wave = 0; wave < 24; wave++) {
    const [lengthMm, phase, [a, b, c]] = [14 + 40 * random(), 7 * random(), unitVector(random)];
    for (let n = 0; n < size; n++) {
      const [i, j, k] = voxelOfOffset(grid, n);
      const angle = phase + (4 * Math.PI * (a * i + b * j + c * k)) / lengthMm;
      shiftsMm[(wave % 3) * size + n] += (lengthMm / 70) * Math.sin(angle);
    }
  }
  return { grid, shiftsMm };
}

/** Multiplies by a ramp of 3:1 across the grid, and adds noise of 5% of the mean to what is not 0. */
export function spoil({ grid: { dims }, data }: Volume, random: Random) {
  const slopes = unitVector(random);
  const [a, b, c] = slopes.map((v) => v / slopes.reduce((sum, s) => sum + Math.abs(s), 0));
  const noise = 0.05 * Math.sqrt(12) * mean([...data.filter((v, n) => n % 97 === 0 && v > 0)]);
  for (let k = 0, n = 0; k < dims[2]; k++) {
    for (let j = 0; j < dims[1]; j++) {
      const row = 1 + b * (j / dims[1] - 0.5) + c * (k / dims[2] - 0.5);
      for (let i = 0; i < dims[0]; i++, n++) {
        if (data[n])
          data[n] = Math.abs(data[n] * (row + a * (i / dims[0] - 0.5)) + noise * (random() - 0.5));
      }
    }
  }
}

/** The source in another pose, on an upright grid. `toSource` is the true way back. */
export function rescanned(source: Volume, pose: Affine, voxelMm: number, field?: Warp) {
  const toSource: Mapping = field ? [invert(pose), field] : [invert(pose)];
  const grid = gridOver(transformBox(pose, boundsMm(source.grid)), voxelMm);
  return { scan: resampleVolume(source, toSource, spaceOf(grid), 'linear', context), toSource };
}

/** About 2,000 voxel centres at which the values are not 0. */
export function pointsWithin(grid: Grid, values: ArrayLike<number>) {
  const offsets: number[] = [];
  for (let n = 0; n < values.length; n += 7) if (values[n]) offsets.push(n);
  return offsets
    .filter((_, n) => n % Math.ceil(offsets.length / 2000) === 0)
    .map((n) => transformPoint(grid.affine, voxelOfOffset(grid, n)));
}

/** The mean distance from where a mapping takes points to where they belong. */
export function errorMm(mapping: Mapping, points: Vec3[], targets = points) {
  return mean(points.map(pointMapper(mapping)).map((point, n) => distance(point, targets[n])));
}

export function dice(a: ArrayLike<number>, b: ArrayLike<number>) {
  let [both, all] = [0, 0];
  for (let n = 0; n < a.length; n++) {
    if (a[n] && b[n]) both += 2;
    all += (a[n] ? 1 : 0) + (b[n] ? 1 : 0);
  }
  return both / all;
}
