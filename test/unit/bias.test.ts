import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { where } from '../../core/mask.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { fitBiasField } from '../../main/segmentation/bias/field.ts';
import { capVessels } from '../../main/segmentation/bias/levels.ts';
import { correctBias } from '../../main/segmentation/bias/n4.ts';
import { correctPair } from '../../main/segmentation/bias/pair.ts';
import { excessOver } from '../../main/segmentation/bias/sharpening.ts';
import { cancel } from '../../native/control.ts';
import { context } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { centresOf, contextWith, ORDERS, storedAs } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { likeness, plantedField, SHAPES, withRician } from '../support/shading.ts';
import { read } from '../support/volumes.ts';

const grid = storedAs(ORDERS[29], [32, 32, 36], [2, 2.5, 1.5], [-31, -38.75, -26.25]);
const centres = centresOf(grid);
/** 1 fluid, 2 grey and 3 white, which gets commoner towards the middle. */
const tissue = Uint8Array.from(centres, ([x, y, z]) => {
  const depth = 1 - Math.hypot(x / 27, y / 34, z / 22);
  const fold = Math.sin(x / 2.5) * Math.sin(y / 3) + Math.sin(z / 2) / 2 + 2 * depth;
  return depth < 0 ? 0 : fold > 0.7 ? 3 : fold > -0.5 ? 2 : 1;
});
const brain = tissue.map(Math.sign);
const white = where(tissue.length, (at) => tissue[at] === 3);
const ones = new Float32Array(tissue.length).fill(1);
const coil = plantedField(grid, brain, SHAPES.coil, 3.5);
const [T1, T2] = [
  [0, 30, 70, 100],
  [0, 110, 100, 70],
];

function scanOf(levels: number[], gains: Float32Array, noise = (at: number) => 2 * brain[at]) {
  const clean = gains.map((gain, at) => gain * levels[tissue[at]]);
  return newVolume(grid, withRician(clean, noise));
}
const worst = (a: ArrayLike<number>, b: ArrayLike<number>, mask: ArrayLike<number> = ones) =>
  Array.from(a, (value, at) => (mask[at] ? Math.abs(value - b[at]) : 0)).reduce((p, q) =>
    Math.max(p, q),
  );

test('a slope is fitted exactly from a few voxels, whatever the others hold, and levels off far away', () => {
  const slope = Float32Array.from(centres, ([x, y, z]) => 0.01 * x - 0.02 * y + 0.005 * z + 3);
  const values = slope.map((log, at) => (at % 7 === 0 ? NaN : white[at] ? log : 99));
  const weights = Float32Array.from(white, (held, at) => 1e-6 * held * (1 + (at % 3)));
  expect(worst(fitBiasField({ grid, values }, weights, context), slope, white)).toBeLessThan(2e-3);

  const onto = storedAs(ORDERS[29], [1, 9, 1], [2, 100, 1.5], [0, -400, 0]);
  const far = fitBiasField({ grid, values }, weights, context, { onto });
  expect(far[4]).toBeCloseTo(3, 2);
  expect(far[0]).toBeCloseTo(far[1], 3);
  expect(Math.abs(far[0] - 3)).toBeLessThan(0.02 * 42);
});

test('a wave of 2π times the stiffness is fitted at half its height', () => {
  const thin = { dims: [800, 3, 3], affine: scaleAndShift([0.5, 60, 60], [0, 0, 0]) };
  const values = new Float32Array(7200).map((_, at) => Math.cos(((at % 800) - 400) / 2 / 20));
  const weights = new Float32Array(7200).fill(1);
  const smoothness = { spacingMm: 20, stiffnessMm: 20 };
  const height = fitBiasField({ grid: thin, values }, weights, context, smoothness)[3600];
  // The margins bend too, which costs a little more.
  expect(height).toBeGreaterThan(0.35);
  expect(height).toBeLessThan(0.5);
});

test.each([
  ['one slice', (at: number) => Math.floor(at / grid.dims[0] / grid.dims[1]) === 9],
  ['one voxel', (at: number) => at === 5000],
])('a field that rests on %s stays level', (_, holds) => {
  const weights = Float32Array.from(where(ones.length, holds));
  const found = fitBiasField({ grid, values: ones }, weights, context, { stiffnessMm: 1 });
  expect(worst(found, ones)).toBeLessThan(0.05);
});

test('sharpening a normal histogram takes from each value the share of the variance that is blur', () => {
  const [spread, blur] = [0.2, 0.15 / 2.3548];
  const logs = new Float32Array(2001).map((_, n) => n / 1000 - 1);
  const counts = logs.map((log) => Math.exp(-0.5 * (log / spread) ** 2));
  const excess = excessOver(logs, counts, 0.15);
  for (const n of [700, 1000, 1200])
    expect(excess[n]).toBeCloseTo(logs[n] * (blur / spread) ** 2, 3);
});

test.each([
  ['ramp', 2],
  ['spot', 2],
  ['waves', 3.5],
] as const)('N4 finds a planted %s', (shape, ratio) => {
  const planted = plantedField(grid, brain, SHAPES[shape], ratio);
  const { field } = correctBias(scanOf(T1, planted), context, { mask: brain });
  expect(likeness(field.data, planted, brain).correlation).toBeGreaterThan(0.985);
});

test('N4 leaves an even scan alone, though its middle is whiter than its rim', () => {
  expect(worst(correctBias(scanOf(T1, ones), context).field.data, ones, brain)).toBeLessThan(0.02);
});

test('N4 needs no mask among noisy air and missing voxels, and heeds neither scale nor threads', () => {
  const scan = scanOf(T1, coil, () => 2);
  for (let at = 0; at < ones.length; at += 101) scan.data[at] = at % 2 ? NaN : Infinity;
  const { field, corrected } = correctBias(scan, context);
  expect(likeness(field.data, coil, brain).correlation).toBeGreaterThan(0.985);
  expect([corrected.data[101], field.data.every(Number.isFinite)]).toEqual([NaN, true]);
  const tiny = { ...scan, scale: { slope: 2 ** -30, intercept: 0 } };
  expect(worst(correctBias(tiny, contextWith(1)).field.data, field.data, brain)).toBeLessThan(0.01);
});

test('N4 can be cancelled', () => {
  const stopped = contextWith();
  cancel(stopped.control);
  expect(() => correctBias(scanOf(T1, ones), stopped)).toThrow(/cancel/i);
});

test('T1 × T2 shows the field, and its dark fluid does not count', () => {
  const { field, correctedT2 } = correctPair(scanOf(T1, coil), scanOf(T2, coil), context);
  expect(likeness(field.data, coil, brain).correlation).toBeGreaterThan(0.98);
  const even = correctPair(scanOf(T1, ones), scanOf(T2, ones), context).field;
  expect(worst(even.data, ones, brain)).toBeLessThan(0.01);
  expect(likeness(correctedT2.data, ones, white).error).toBeLessThan(0.05);
});

test('a cap lowers an artery, and no tissue however bright a coil makes it', () => {
  const scan = scanOf(T1, coil);
  const artery = where(ones.length, (at) => brain[at] === 1 && at % 97 === 0);
  const data = scan.data.map((value, at) => (artery[at] ? 900 : value));
  const { capped, level, voxels } = capVessels({ ...scan, data });
  expect(voxels).toBe(artery.filter(Boolean).length);
  expect(level).toBeLessThan(250);
  expect(
    worst(
      capped.data,
      data.map((value) => Math.min(value, level)),
    ),
  ).toBeLessThan(1e-4);
});

async function written() {
  const path = (name: string) => join(folder, `${name}.nii`);
  const folder = scratch();
  const elsewhere = { ...grid, affine: scaleAndShift([2, 2, 2], [500, 0, 0]) };
  await writeVolume(
    path('t1'),
    scanOf(T1, coil, () => 0),
  );
  await writeVolume(
    path('t2'),
    scanOf(T2, coil, () => 0),
  );
  await writeVolume(path('tissue'), newVolume(grid, tissue));
  await writeVolume(path('away'), newVolume(elsewhere, tissue));
  await writeVolume(
    path('blank'),
    newVolume(
      grid,
      ones.map(() => 0),
    ),
  );
  const dataOf = async (name: string) => (await read(path(name))).data;
  const argumentsOf = (line: string) => [
    'image',
    ...line.split(' ').map((word) => (word[0] === '@' ? path(word.slice(1)) : word)),
  ];
  return { dataOf, argumentsOf };
}

test('the commands correct by white matter alone, scale it, cap, and divide', async () => {
  const { dataOf, argumentsOf } = await written();
  const run = (line: string) => earbarJson(...argumentsOf(line));
  const gains = run('bias @t1 -o @even --mask @tissue --mask-ids 3 --field @field');
  expect(gains.highestGain / gains.lowestGain).toBeGreaterThan(2);
  expect(likeness(await dataOf('field'), coil, brain).correlation).toBeGreaterThan(0.99);

  run('scale @even -o @scaled --white @tissue');
  const whites = Float64Array.from(await dataOf('scaled')).filter((_, at) => white[at]);
  expect(whites.reduce((sum, value) => sum + value) / whites.length).toBeCloseTo(300, 2);
  expect(run('cap @scaled -o @capped --at 100').level).toBe(100);
  expect(
    worst(
      await dataOf('capped'),
      ones.map(() => 100),
      white,
    ),
  ).toBe(0);

  run('pair-bias @t1 @t2 -o @pair --corrected-t2 @pair2');
  expect(likeness(await dataOf('pair2'), ones, white).error).toBeLessThan(0.04);
  run('ratio @t1 @t2 -o @ratio');
  const ratios = Float32Array.from(tissue, (id) => id && T1[id] / T2[id]);
  expect(worst(await dataOf('ratio'), ratios)).toBeLessThan(1e-5);
  expect(run('denoise @t1 -o @quiet --sigma 3').sigma).toBe(3);
});

test('the commands name a file that they cannot use', async () => {
  const { argumentsOf } = await written();
  for (const [line, message] of [
    ['bias @blank', /blank.nii: The scan is empty/],
    ['denoise @t1 --mask @away', /away.nii: It has no voxel .* of the scan/],
    ['scale @t1 --white @tissue --white-ids 9', /tissue.nii: It has no voxel with the value 9/],
    ['ratio @t1 @away', /t1.nii: The T2 has no signal.*Register/s],
  ] as const) {
    const { status, stderr } = earbar(...argumentsOf(`${line} -o @out`));
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  }
});
