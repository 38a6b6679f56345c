import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { nearestOnto } from '../../core/geometry/own-frame.ts';
import { newVolume } from '../../core/volume.ts';
import { readNetwork } from '../../main/files/networks.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { runNetwork } from '../../main/segmentation/networks/run.ts';
import { tidied } from '../../main/segmentation/networks/tidying.ts';
import { cancel } from '../../native/control.ts';
import { runOnFiles } from '../../main/jobs/on-files.ts';
import { contextWith, indicesOf, ORDERS, storedAs } from '../support/grids.ts';
import { floatBytes, model, node, tensor } from '../support/onnx.ts';
import { THRESHOLD_WEIGHTS, thresholdModel } from '../support/onnx.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';
import { largestGap, read } from '../support/volumes.ts';

const gridOf = (dims: Vec3) => ({ dims, affine: scaleAndShift([2, 2, 2], [0, 0, 0]) });
const noise = (n: number) => Math.abs((Math.sin(n + 1) * 43758.5453) % 1);
const network = (bytes: Uint8Array) => ({ path: 'net.onnx', model: bytes, weights: [] });
const run = (scan, bytes: Uint8Array, options = {}) =>
  runNetwork(scan, network(bytes), contextWith(), options);

/** Shells of 100, 70 and 40 out to 5, 7 and 9 voxels, around a hollow and beside a bright speck. */
const GRID = gridOf([32, 26, 24]);
const RADII = indicesOf(GRID).map(([i, j, k]) => Math.hypot(i - 18, j - 12, k - 11));
const HEAD = newVolume(
  GRID,
  Int16Array.from(RADII, (r) => (r < 2 ? 0 : r < 5 ? 100 : r < 7 ? 70 : r < 9 ? 40 : 0)),
);
HEAD.data[3 + 32 * (3 + 26 * 3)] = 100;
const ball = (radius: number) => RADII.map((r) => +(r < radius)).join('');

/** No two of its weights are alike, so it tells every turn, flip and shift of a block. */
const KERNEL = Array.from({ length: 54 }, (_, n) => 2 * noise(n) - (n < 27 ? 1.3 : 0.7));
const SCORES = node('Conv', ['x', 'w', 'b'], 'y', { pads: [1, 1, 1, 1] });
const lopsided = (side: number) =>
  model(
    [1, 3, side, side],
    [SCORES],
    [tensor('w', [2, 3, 3, 3], KERNEL), tensor('b', [2], [6, 0])],
  );

const TIDY = `
from scipy import ndimage as nd, special
def largest(mask):
    pieces = nd.label(mask)[0]
    return pieces == 1 + np.bincount(pieces.ravel())[1:].argmax()
def tidy(mask, n):
    mask = ~largest(~largest(mask))
    return nd.binary_dilation(largest(nd.binary_erosion(mask, iterations=n)), iterations=n) if n else mask
`;

const PREDICT = `${TIDY}
def resize(image, shape, steps):
    places = [np.arange(n) if n == old else (np.arange(n) + .5) * step - .5
              for n, old, step in zip(shape, image.shape, steps)]
    return nd.map_coordinates(image, np.meshgrid(*places, indexing='ij'), order=1, mode='nearest')
kernel, result = np.reshape(args['kernel'], (2, 3, 3, 3)), []
for dims, side, values in args['cases']:
    scan, factor = np.reshape(values, dims, 'F'), side / max(dims)
    small = resize((scan - scan.min()) / np.ptp(scan), [int(n * factor) for n in dims], [1 / factor] * 3)
    views = []
    for axis in range(3):
        stack = np.moveaxis(small, axis, 0)
        count, rows, columns = stack.shape
        padded = np.pad(stack, [(0, 0), (0, side - rows), (0, side - columns)])
        brain = special.expit(nd.correlate(padded, kernel[1] - kernel[0], mode='constant') - 6)
        brain[[0, -1]] = 0
        views.append(resize(np.moveaxis(brain[:, :rows, :columns], 0, axis), dims, np.divide(small.shape, dims)))
    mean = np.mean(views, 0)
    result.append([mean.ravel('F'), tidy(mean > .5, 0).ravel('F') + 0])
`;

test.skipIf(!hasOracle)(
  'probability and mask are those of the method written in SciPy',
  async () => {
    // Enlarged, shrunk, with axes that keep their count, and with a longest axis that rounds down.
    const shapes: [Vec3, number][] = [
      [[13, 17, 10], 24],
      [[19, 14, 29], 16],
      [[23, 12, 15], 24],
      [[49, 15, 13], 16],
    ];
    const cases = shapes.map(([dims, side]) => {
      const values = indicesOf(gridOf(dims)).map((index, n) => {
        const radius = Math.hypot(...index.map((at, axis) => at / dims[axis] - 0.55));
        return 900 - 900 * radius + 200 * noise(n);
      });
      return [dims, side, values] as const;
    });
    const expected = python(PREDICT, { kernel: KERNEL, cases });
    for (const [n, [dims, side, values]] of cases.entries()) {
      const made = await run(newVolume(gridOf(dims), Float64Array.from(values)), lopsided(side));
      expect(largestGap([...made.probability], expected[n][0])).toBeLessThan(1e-4);
      expect(made.mask.join()).toBe(expected[n][1].join());
      expect(new Set(made.mask).size).toBe(2);
      expect(made.givesScores).toBe(true);
    }
  },
);

test.skipIf(!hasOracle)("pieces, holes and erosions are SciPy's", () => {
  const grid = gridOf([14, 11, 9]);
  const cases = [0.45, 0.8, 0.97].map((share, erosions) => ({
    erosions,
    found: indicesOf(grid).map(([i], n) => +(i > 1 && noise(n) < share)),
  }));
  const expected = python(
    `${TIDY}
result = [tidy(np.reshape(c['found'], (14, 11, 9), 'F') > 0, c['erosions']).ravel('F') + 0 for c in args]`,
    cases,
  );
  for (const [n, { found, erosions }] of cases.entries())
    expect(tidied(grid, Uint8Array.from(found), erosions).join()).toBe(expected[n].join());
});

test('a threshold network finds the ball, whatever the scale and the missing voxels', async () => {
  const data = Float32Array.from(HEAD.data, (value) => 5 - value / 1e3);
  data.set([NaN, Infinity, -Infinity], 900);
  const scan = { ...HEAD, data, scale: { slope: -2, intercept: 7 } };
  const { mask, givesScores } = await run(scan, thresholdModel(0.55));
  expect([mask.join(''), givesScores]).toEqual([ball(7), false]);
});

test('a model of five slices and one plane is taken by its shape', async () => {
  const weights = [tensor('w', [1, 5, 1, 1], [0, 0, 50, 0, 0]), tensor('b', [1], [-10])];
  const bytes = model(['batch', 5, 32, 32], [node('Conv', ['x', 'w', 'b'], 'y')], weights);
  expect((await run(HEAD, bytes)).mask.join('')).toBe(ball(9));
});

test('only with reorient does the stored order not matter', async () => {
  const grid = storedAs(ORDERS[29], GRID.dims, [2, 2, 2], [0, 0, 0]);
  const turned = newVolume(grid, nearestOnto(grid, GRID, HEAD.data));
  const { probability } = await run(HEAD, lopsided(16));
  const gapWith = async (reorient: boolean) => {
    const made = await run(turned, lopsided(16), { reorient });
    return largestGap([...nearestOnto(GRID, grid, made.probability)], [...probability]);
  };
  expect(await gapWith(true)).toBe(0);
  expect(await gapWith(false)).toBeGreaterThan(0.1);
});

test('a cancelled run stops at the next slice', async () => {
  const [context, seen] = [contextWith(), [] as number[]];
  const onProgress = (done: number) => (seen.push(done), cancel(context.control));
  const running = runNetwork(HEAD, network(thresholdModel(0.5)), context, { onProgress });
  await expect(running).rejects.toThrow(/cancelled/i);
  expect(seen).toHaveLength(1);
});

const SAME = [node('Identity', ['x'], 'y')];
test.each([
  [model([1, 1, 32, 32, 32], SAME), 'Its input is 1×1×32×32×32, where'],
  [model([1, 32, 32, 3], SAME), 'Its input is 1×32×32×3, where'],
  [model([1, 3, 9000, 9000], SAME), 'Its input is 1×3×9000×9000, where'],
  [model(['n', 's', 'h', 'w'], SAME), 'Its output is 1×3×256×256 of float32, where'],
  [model([1, 3, 32, 32], [node('Wish', ['x'], 'y')]), 'ONNX Runtime cannot load it: .*Wish'],
  [
    model([1, 1, 8, 8], [node('Div', ['x', 'x'], 'y')]),
    'Its output has values that are not numbers',
  ],
  [
    model([1, 's', 8, 8], [node('Conv', ['x', 'w'], 'y')], [tensor('w', [1, 1, 1, 1], [1])]),
    'It fails on 1×3×8×8 values',
  ],
])('a model that does not fit is refused: %#', async (bytes, message) => {
  const scan = newVolume(
    gridOf([40, 3, 3]),
    Uint8Array.from({ length: 360 }, (_, n) => +(n < 9)),
  );
  const isOpen = message.includes('256');
  await expect(run(isOpen ? scan : HEAD, bytes)).rejects.toThrow(
    new RegExp(`^net.onnx: ${message}`),
  );
});

test('a flat scan and a single slice are refused', async () => {
  const flat = newVolume(GRID, new Uint8Array(HEAD.data.length));
  await expect(run(flat, thresholdModel(0.5))).rejects.toThrow('one value throughout');
  const slice = newVolume(gridOf([32, 26, 1]), HEAD.data.slice(0, 832).fill(9, 0, 5));
  await expect(run(slice, thresholdModel(0.5))).rejects.toThrow('32×26×1 voxels is too thin');
});

test('weights are read from beside the model, and from nowhere else', async () => {
  const outer = scratch();
  const [folder, weights] = [join(outer, 'models'), floatBytes(THRESHOLD_WEIGHTS)];
  mkdirSync(folder);
  writeFileSync(join(folder, 'own.data'), weights);
  writeFileSync(join(outer, 'other.data'), weights);
  symlinkSync(join(outer, 'other.data'), join(folder, 'link.data'));
  const readWith = (bytes: Uint8Array | string) => {
    writeFileSync(join(folder, 'net.onnx'), bytes);
    return readNetwork(ANY_FILE, join(folder, 'net.onnx'));
  };
  const keptIn = (file: string) => readWith(thresholdModel(0.55, 32, file));

  const { mask } = await runNetwork(HEAD, await keptIn('own.data'), contextWith());
  expect(mask.join('')).toBe(ball(7));
  for (const file of ['../other.data', join(outer, 'other.data'), 'link.data'])
    await expect(keptIn(file)).rejects.toThrow('lies outside its folder');
  await expect(keptIn('gone.data')).rejects.toThrow('"gone.data", which is missing');
  // Nor can the runtime fetch weights that the reader has not handed it.
  const unread = thresholdModel(0.55, 32, join(folder, 'own.data'));
  await expect(run(HEAD, unread)).rejects.toThrow('cannot load it');

  const others = [
    ['', 'is empty'],
    ['<html>Not found</html>', 'not an ONNX model'],
    [thresholdModel(0.5).subarray(0, 90), 'cut off'],
    ['version https://git-lfs.github.com/spec/v1\n', 'Git LFS pointer'],
    [Uint8Array.of(0x80, 2, 0x8a, 10), 'PyTorch checkpoint'],
  ] as const;
  for (const [bytes, message] of others)
    await expect(readWith(bytes)).rejects.toThrow(new RegExp(`net.onnx: .*${message}`));
});

async function study(folder: string) {
  const at = (name: string) => join(folder, name);
  await writeVolume(at('t1.nii'), HEAD);
  const levels = { wide: 0.2, middle: 0.55, tight: 0.85, blind: 2 };
  for (const [name, level] of Object.entries(levels))
    writeFileSync(at(`${name}.onnx`), thresholdModel(level));
  return { at, models: Object.keys(levels).map((name) => at(`${name}.onnx`)) };
}

test('several models give their masks and their vote, without one that finds nothing', async () => {
  const { at, models } = await study(scratch());
  const command = (some: string[], out: string, parameters = {}) => {
    const files = { inputs: { scan: at('t1.nii'), models: some }, outputs: { out: at(out) } };
    const rest = { extras: { probability: at('p.nii') }, tables: [], allLevels: false };
    return runOnFiles({ operation: 'brain.unet', parameters, ...files, ...rest }, contextWith());
  };
  const maskIn = async (name: string) => (await read(at(`${name}.nii.gz`))).data.join('');
  const { data, report } = await command(models, 'out');
  expect(await maskIn('out/brainmask')).toBe(ball(7));
  expect(await maskIn('out/candidates/1_wide')).toBe(ball(9));
  expect(await maskIn('out/candidates/3_tight')).toBe(ball(5));
  const [tight, middle] = [5, 7].map((radius) => RADII.filter((r) => r < radius).length);
  expect(data.volumeMm3).toBe(8 * middle);
  expect(data.candidates.slice(1)).toMatchObject([
    { model: 'middle', dice: 1, votes: true },
    { model: 'tight', dice: (2 * tight) / (tight + middle) },
    { model: 'blind', volumeMm3: 0, votes: false },
  ]);
  expect(report.warnings.join()).toMatch(/blind.onnx: It finds no brain.*unlikely for a macaque/);
  expect((await read(at('p.nii'))).data[RADII.indexOf(6)]).toBeCloseTo(2 / 3, 2);

  await command(models, 'any', { threshold: 0 });
  expect(await maskIn('any/brainmask')).toBe(ball(9));
  await expect(command(models.slice(3), 'none')).rejects.toThrow('finds no brain');
  expect(existsSync(at('none/brainmask.nii.gz'))).toBe(false);
});

test('the app gets label layers and the hashes of the models, from served folders only', async () => {
  const { folder, open, call, state } = newSession();
  const { at, models } = await study(folder);
  await open([at('t1.nii')]);
  const request = {
    scan: state().layers[0].id,
    parameters: {},
    extras: ['candidates', 'probability'],
  };
  const { added, provenance } = await call('runNetworks', {
    ...request,
    models: models.slice(0, 2),
  });
  expect(added.map(({ kind, name }) => `${kind}: ${name}`)).toEqual([
    'labels: Brain mask by U-Net of t1',
    'labels: Brain mask by wide',
    'labels: Brain mask by middle',
    'image: Brain probability of t1',
  ]);
  expect(provenance.files.map(({ sha256 }) => sha256.length)).toEqual([64, 64]);
  const elsewhere = (await study(scratch())).models;
  await expect(call('runNetworks', { ...request, models: elsewhere })).rejects.toThrow('served');
});
