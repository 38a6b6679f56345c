import { expect, test } from 'vitest';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import { where } from '../../core/mask.ts';
import { newVolume } from '../../core/volume.ts';
import { denoise } from '../../main/segmentation/bias/denoise.ts';
import { estimateNoise } from '../../main/segmentation/bias/noise.ts';
import { nonLocalMeans } from '../../native/denoising.ts';
import { context, mean, seeded } from '../support/animals.ts';
import { contextWith } from '../support/grids.ts';
import { withRician } from '../support/shading.ts';

const grid = { dims: [96, 32, 32], affine: scaleAndShift([0.5, 0.5, 1], [0, 0, 0]) };
const size = 96 * 32 * 32;
const xOf = (at: number) => at % 96;
const everywhere = new Uint8Array(size).fill(1);
const meanWhere = (values: ArrayLike<number>, holds: (at: number) => boolean) =>
  mean(Array.from(values).filter((_, at) => holds(at)));

test('the kernel gives what the formula does, at edges and beside missing voxels too', () => {
  const small = { ...grid, dims: [7, 19, 4] };
  const values = new Float32Array(532).map(seeded(3)).map((v, at) => (at % 41 ? 5 + v : NaN));
  const sigmas = values.map((_, at) => (at % 7 === 0 ? 0 : 0.2 + (at % 3) / 40));
  const valueAt = ([i, j, k]: number[], [u, v, w]: number[]) =>
    [i + u, j + v, k + w].every((index, a) => index >= 0 && index < small.dims[a])
      ? values[i + u + 7 * (j + v + 19 * (k + w))]
      : NaN;
  const steps = (...radii: number[]) => {
    const [x, y, z] = radii.map((r) => Array.from({ length: 2 * r + 1 }, (_, n) => n - r));
    return x.flatMap((u) => y.flatMap((v) => z.map((w) => [u, v, w])));
  };
  const found = nonLocalMeans({ grid: small, values }, sigmas, [2, 1, 1], 1.5, context);
  for (let at = 0; at < values.length; at += 3) {
    const [here, variance] = [voxelOfOffset(small, at), sigmas[at] ** 2];
    let [sum, total] = [0, 0];
    for (const step of steps(2, 1, 1).filter((each) => valueAt(here, each) > 0)) {
      const there = here.map((index, a) => index + step[a]);
      const apart = mean(
        steps(1, 1, 1).map((d) => (valueAt(here, d) - valueAt(there, d) || 0) ** 2),
      );
      const weight = Math.max(0, 1 - Math.max(0, apart / variance - 2) / 1.5 / 8) ** 8;
      sum += weight * valueAt(here, step) ** 2;
      total += weight;
    }
    if (variance && values[at])
      expect(found[at]).toBeCloseTo(Math.sqrt(sum / total - 2 * variance), 4);
    else expect(found[at]).toBe(values[at]);
  }
});

test.each([20, 30, 200])('noise of 10 is measured on a signal of %d beside more air', (signal) => {
  const values = withRician(
    new Float32Array(size).map((_, at) => (xOf(at) < 32 ? signal : 0)),
    () => 10,
  );
  const { sigma } = estimateNoise({ grid, values }, everywhere, context);
  expect(Math.abs(sigma - 10)).toBeLessThan(0.7);
});

test('noise that grows across a scan is followed', () => {
  const values = withRician(new Float32Array(size).fill(200), (at) => 5 + xOf(at) / 10);
  const { sigmas } = estimateNoise({ grid, values }, everywhere, context);
  for (const x of [24, 48, 72])
    expect(meanWhere(sigmas, (at) => xOf(at) === x) / (5 + x / 10)).toBeCloseTo(1, 1);
});

test('a stripped scan loses its noise and the lift of its dark tissue, and keeps its edges', () => {
  const clean = new Float32Array(size).map((_, at) => [0, 20, 100, 20, 70, 0][xOf(at) >> 4]);
  const scan = newVolume(
    grid,
    withRician(clean, (at) => clean[at] && 10),
  );
  const { denoised, sigma } = denoise(scan, context);
  const errors = clean.map((value, at) => denoised.data[at] - value);
  const squares = errors.map((error) => error ** 2);
  expect(Math.abs(sigma - 10)).toBeLessThan(1);
  expect(meanWhere(scan.data, (at) => clean[at] === 20)).toBeGreaterThan(22.5);
  expect(Math.abs(meanWhere(errors, (at) => clean[at] === 20))).toBeLessThan(0.7);
  for (const x of [31, 32, 40]) expect(meanWhere(squares, (at) => xOf(at) === x)).toBeLessThan(20);
  expect(meanWhere(squares, (at) => clean[at] === 0)).toBe(0);
  expect(denoise(scan, contextWith(1)).denoised.data.join()).toBe(denoised.data.join());

  const mask = where(size, (at) => xOf(at) < 40);
  const { data } = denoise(scan, context, { mask }).denoised;
  expect([data[35] === scan.data[35], data[45] === scan.data[45]]).toEqual([false, true]);
});
