import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IDENTITY, type Vec3 } from '../../core/geometry/affine.ts';
import { offsetAt, type Grid } from '../../core/geometry/grid.ts';
import { EMPTY_TABLE } from '../../core/labels/table.ts';
import { where } from '../../core/mask.ts';
import type { Template } from '../../core/template.ts';
import { shiftBy } from '../../core/transform/rigid.ts';
import { newVolume } from '../../core/volume.ts';
import { writeTransform } from '../../main/files/transforms.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { FIVE } from '../../main/segmentation/tissue/classes.ts';
import { classifyTissues, TISSUE_DEFAULTS } from '../../main/segmentation/tissue/classify.ts';
import { priorOn, priorsOf } from '../../main/segmentation/tissue/priors.ts';
import { context, dice, seeded, spaceOf } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { likeness, plantedField, SHAPES, withRician } from '../support/shading.ts';
import { read } from '../support/volumes.ts';

const near = (mm: Vec3, centre: Vec3, radiusMm: number) =>
  Math.hypot(mm[0] - centre[0], mm[1] - centre[1], mm[2] - centre[2]) < radiusMm;
const [NUCLEUS, VENTRICLE, ARTERY]: Vec3[] = [
  [3, 0, 0],
  [-3, 0, 0],
  [0, 0, 11.5],
];

/** NMT v2's classes in a ball of folded cortex. */
function classAt(mm: Vec3) {
  const [x, y, z] = mm;
  const radiusMm = Math.hypot(x, y, z);
  if (near(mm, ARTERY, 0.7)) return FIVE.vessels;
  if (radiusMm > (z > 9.5 ? 12.6 : 11)) return 0;
  if (radiusMm > 10.2 || near(mm, VENTRICLE, 1.8)) return FIVE.csf;
  if (near(mm, NUCLEUS, 2)) return FIVE.deep;
  return radiusMm > 7.2 + 1.4 * Math.sin(x) * Math.cos(y + z) ? FIVE.cortex : FIVE.white;
}

const T1 = [0, 20, 60, 68, 100, 130];
const T2 = [0, 150, 90, 85, 55, 10];
const THREE = [0, 1, 2, 2, 3, 1];

function phantomOn(grid: Grid) {
  const centres = centresOf(grid);
  const five = Uint8Array.from(centres, classAt);
  const mask = five.map(Math.sign);
  const field = plantedField(grid, mask, SHAPES.ramp, 3);
  const scan = (levels: number[], sigma = 3, classes = five) => {
    const shaded = field.map((gain, at) => gain * levels[classes[at]]);
    return newVolume(
      grid,
      withRician(shaded, (at) => mask[at] * sigma, seeded(levels[2])),
    );
  };
  return { centres, five, three: five.map((id) => THREE[id]), mask, field, scan };
}

const grid = storedAs(ORDERS[0], [46, 23, 25], [0.5, 1, 1], [-11.25, -11, -11.5]);
const { centres, five, three, mask, field, scan } = phantomOn(grid);

const templateOf = (parts: Partial<Template>) =>
  ({ labels: [], maps: [], roles: [], ...parts }) as Template;
const atlas = { ...spaceOf(grid), ids: five, table: EMPTY_TABLE };
const template = templateOf({
  labels: [{ name: 'segmentation', kind: 'tissue', atlas, notice: '' }],
});
const priors = priorsOf(template, [], context);

const classify = (inputs: object, settings = {}) =>
  classifyTissues(
    { t1: scan(T1), mask, priors, ...inputs },
    { ...TISSUE_DEFAULTS, ...settings },
    context,
  );

const worstDice = (ids: ArrayLike<number>, truth = three) =>
  Math.min(
    ...[1, 2, 3].map((id) =>
      dice(
        where(ids.length, (at) => ids[at] === id),
        where(ids.length, (at) => truth[at] === id),
      ),
    ),
  );
const idAt = (ids: ArrayLike<number>, mm: Vec3) => ids[offsetAt(grid, mm)];

test('classes, probabilities, contrast and field are found under 3:1 shading', () => {
  const { tissue, probabilities, contrast, priorWeight, warnings, ...found } = classify({});
  expect(worstDice(tissue.ids)).toBeGreaterThan(0.98);
  expect([priorWeight, warnings]).toEqual([1, []]);
  expect(likeness(found.field.data, field, mask).correlation).toBeGreaterThan(0.99);
  expect(contrast.whiteToGrey).toBeCloseTo(100 / 60, 1);
  const shares = Object.values(probabilities).map(({ data }) => data);
  const isOff = (inside: number, at: number) =>
    Math.abs(shares[0][at] + shares[1][at] + shares[2][at] - inside) > 1e-5 ||
    (inside && shares[tissue.ids[at] - 1][at] < 1 / 3);
  expect(mask.some(isOff)).toBe(false);
});

test('without priors, on thick voxels in another order and scale, with gaps', () => {
  const other = storedAs(ORDERS[29], [29, 29, 21], [0.8, 0.8, 1.2], [-11.2, -11.2, -12]);
  const phantom = phantomOn(other);
  const t1 = { ...phantom.scan(T1), scale: { slope: 1e-4, intercept: 0 } };
  const gap = offsetAt(other, [0, 3, 0]);
  t1.data[gap] = NaN;
  const { ids } = classify({ t1, mask: phantom.mask, priors: null }).tissue;
  expect(worstDice(ids, phantom.three)).toBeGreaterThan(0.95);
  expect(ids[gap]).toBe(0);
});

test('the image outweighs the priors, and they count less when they are off', () => {
  const island: Vec3 = [0, 3.5, 0];
  const classes = five.map((id, at) => (near(centres[at], island, 1.5) ? FIVE.cortex : id));
  expect(idAt(classify({ t1: scan(T1, 3, classes) }).tissue.ids, island)).toBe(2);

  const off = classify({ priors: { ...priors, toTemplate: [shiftBy([1.5, 1, 0])] } });
  expect(off.priorWeight).toBeLessThan(0.5);
  expect(worstDice(off.tissue.ids)).toBeGreaterThan(0.97);
});

test("a ventricle's wall, which is half white and half CSF, is not called grey", () => {
  const t1 = scan(T1);
  const wall = where(five.length, (at) => five[at] === FIVE.white && five[at - 1] === FIVE.csf);
  wall.forEach((is, at) => is && (t1.data[at] = 60 * field[at]));
  const { ids } = classify({ t1 }, { priorWeight: 0 }).tissue;
  expect(wall.includes(1)).toBe(true);
  expect(wall.some((is, at) => is && ids[at] === 2)).toBe(false);
  expect(idAt(ids, ARTERY)).toBe(1);
});

test('the Markov field and a T2 each help a noisy T1', () => {
  const t1 = scan(T1, 16);
  const errors = (inputs: object, smoothing: number) =>
    classify({ t1, ...inputs }, { smoothing, priorWeight: 0.01 }).tissue.ids.filter(
      (id, at) => id !== three[at],
    ).length;
  const alone = errors({}, 0);
  expect(errors({}, 0.6)).toBeLessThan(0.7 * alone);
  expect(errors({ others: [scan(T2)] }, 0)).toBeLessThan(0.5 * alone);
});

test.each([
  ['a T2', scan(T2), /darker than its cortex.*Give a T1/],
  ['a flat scan', scan([0, 60, 60, 60, 61, 60], 6), /too little contrast.*Check that it is a T1/],
  ['a constant', newVolume(grid, mask), /too little contrast.*one value/],
])('%s is refused, with priors and without', (_, t1, message) => {
  expect(() => classify({ t1 })).toThrow(message);
  expect(() => classify({ t1, priors: null })).toThrow(message);
});

test("a template's maps come before its classes, at any scale, and one with neither gives no priors", () => {
  const map = (tissue: 'grey' | 'white', percent: number) => ({
    name: tissue,
    tissue,
    volume: newVolume(
      grid,
      mask.map((one, at) => one * (centres[at][0] > 0 ? 100 : percent)),
    ),
  });
  const mapped = priorsOf({ ...template, maps: [map('grey', 30), map('white', 60)] }, [], context);
  expect(idAt(priorOn(grid, mapped, 'white', context)!, VENTRICLE)).toBeCloseTo(0.6, 5);
  expect(priorsOf(templateOf({}), [], context)).toBeNull();
});

test('the commands give three classes and then five, and name a scan of the wrong kind', async () => {
  const folder = scratch();
  const path = (name: string) => join(folder, name);
  mkdirSync(path('nmt'));
  const files = {
    't1.nii': scan(T1),
    'ct.nii': newVolume(
      grid,
      Int16Array.from(five, (id) => [-1000, 900, 40, 40, 30, 50][id]),
    ),
    'nmt/template.nii': scan(T1),
    'nmt/segmentation.nii': newVolume(grid, five),
  };
  for (const [name, volume] of Object.entries(files)) await writeVolume(path(name), volume);
  await writeTransform(path('aligned'), {
    fixed: spaceOf(grid),
    moving: spaceOf(grid),
    affine: IDENTITY,
    warps: null,
  });
  const words = (line: string) => [
    'tissue',
    ...line.split(' ').map((word) => (word[0] === '@' ? path(word.slice(1)) : word)),
  ];
  const aligned = '--transform @aligned --template @nmt';

  const { classes } = earbarJson(
    ...words(`classify @t1.nii ${aligned} -o @three.nii --corrected @even.nii`),
  );
  expect(classes[2].volumeMm3 / (three.filter((id) => id === 3).length / 2)).toBeCloseTo(1, 1);
  earbarJson(
    ...words(
      `separate @three.nii --image @even.nii ${aligned} -o @five.nii --vessels @vessels.nii`,
    ),
  );
  const found = (await read(path('five.nii'))).data;
  expect(
    [VENTRICLE, [0, 9.6, 0], NUCLEUS, [0, 3, 0], ARTERY].map((mm) => idAt(found, mm as Vec3)),
  ).toEqual([1, 2, 3, 4, 5]);
  expect(
    dice(
      (await read(path('vessels.nii'))).data,
      five.map((id) => +(id === 5)),
    ),
  ).toBeGreaterThan(0.8);

  for (const [line, message] of [
    ['classify @ct.nii', /ct.nii: The scan is a CT/],
    ['classify @five.nii', /five.nii: The scan holds labels/],
    ['classify @t1.nii --template @nmt', /nmt: Nothing says how the scan lies/],
    ['separate @five.nii --image @t1.nii', /five.nii: It holds the value [45]/],
  ] as const) {
    const { status, stderr } = earbar(...words(`${line} -o @out.nii`));
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  }
});
