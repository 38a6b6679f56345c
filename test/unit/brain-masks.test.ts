import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compose, type Vec3 } from '../../core/geometry/affine.ts';
import { maskOf, maskVolume } from '../../core/mask.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { shiftBy } from '../../core/transform/rigid.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { extractBrain } from '../../main/segmentation/brain/extracting.ts';
import { refineBrainMask } from '../../main/segmentation/brain/refining.ts';
import { newControl } from '../../native/control.ts';
import { dice } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { imagesOn } from '../support/images-on.ts';
import { thresholdModel } from '../support/onnx.ts';
import { scratch } from '../support/scratch.ts';
import { read } from '../support/volumes.ts';

const context = { control: newControl(), threads: 1 };
const BRAIN_MM = 10;
/** Outer radius, T1 and T2: white, grey, fluid, bone, marrow, bone and muscle. */
const SHELLS = [
  [8, 800, 360],
  [BRAIN_MM, 530, 570],
  [10.6, 150, 1000],
  [11.2, 70, 55],
  [12.4, 600, 290],
  [13.2, 70, 55],
  [Infinity, 400, 190],
];
const radius = (mm: Vec3) => Math.hypot(...mm);
const head = (contrast: 1 | 2) => (mm: Vec3) => SHELLS.find(([to]) => radius(mm) < to)![contrast];
const ball =
  (mm: number, xMm = 0) =>
  ([x, y, z]: Vec3) =>
    Math.hypot(x - xMm, y, z) < mm;

const grid = storedAs(ORDERS[0], [54, 54, 54], [0.6, 0.6, 0.6], [-15.9, -15.9, -15.9]);
const { mask, scan } = imagesOn(grid);
const [t1, truth] = [scan(head(1)), mask(ball(BRAIN_MM))];
const source = (name: string, inside: Uint8Array) => ({ name, mask: maskVolume(t1, inside) });
const radii = centresOf(grid).map(radius);
/** It holds all of a ball but for half a voxel, and nothing that lies more than a voxel outside. */
const endsAt = (inside: Uint8Array, mm: number) =>
  radii.every((each, at) => (inside[at] ? each < mm + 0.6 : each > mm - 0.3));

test.each([
  ['tight', ball(BRAIN_MM - 1.5)],
  ['loose', ball(BRAIN_MM + 1.2)],
  ['shifted', ball(BRAIN_MM, 1.5)],
  [
    'right but hollow, with an island',
    (mm: Vec3) => (radius(mm) > 3 && radius(mm) < 10) || ball(1.5, 14)(mm),
  ],
])('a mask that is %s ends at the cortex, not at the white matter or the marrow', (_, holds) => {
  const { inside, isStripped } = refineBrainMask({ t1 }, mask(holds), context);
  expect(endsAt(inside, BRAIN_MM)).toBe(true);
  expect(isStripped).toBe(false);
});

test('oblique thick slices that cut the brain, with an offset and missing voxels, do as well', () => {
  const { dims, affine } = storedAs(ORDERS[29], [60, 60, 22], [0.5, 0.5, 1], [-15, -15, -6]);
  const turn = poseFrom({ shiftMm: [0, 0, 0], turnDegrees: [25, -15, 30] }, [0, 0, 0]);
  const other = imagesOn({ dims, affine: compose(turn, affine) });
  const image = other.scan(head(1));
  image.data = image.data.map((value, at) => (at % 97 ? value / 1e5 - 3 : NaN));
  const { inside } = refineBrainMask({ t1: image }, other.mask(ball(BRAIN_MM, 1.5)), context);
  expect(dice(inside, other.mask(ball(BRAIN_MM)))).toBeGreaterThan(0.965);
});

test('a T2 takes off dura that looks like cortex in the T1, unless it lies elsewhere', () => {
  const isDura = (mm: Vec3) => radius(mm) > 9 && radius(mm) < BRAIN_MM;
  const t2 = scan((mm) => (isDura(mm) ? 120 : head(2)(mm)));
  expect(endsAt(refineBrainMask({ t1, t2 }, truth, context).inside, 9)).toBe(true);
  const moved = scan(([x, y, z]) => head(2)([x, y - 2, z]));
  const { inside, isT2Off } = refineBrainMask({ t1, t2: moved }, truth, context);
  expect([isT2Off, dice(inside, truth) > 0.98]).toEqual([true, true]);
});

test.each([0, NaN])('a scan that is stripped to %d keeps its own edge', (blank) => {
  const own = ball(BRAIN_MM + 1);
  const stripped = scan((mm) => (own(mm) && radius(mm) > 2 ? head(1)(mm) : blank));
  const { inside, isStripped } = refineBrainMask(
    { t1: stripped },
    mask(ball(BRAIN_MM, 1)),
    context,
  );
  expect([isStripped, dice(inside, mask(own))]).toEqual([true, 1]);
});

test('the vote mends what each candidate got wrong, and nonsense has no part in it', async () => {
  const bitten = (axis: number) => mask((mm) => radius(mm) < BRAIN_MM && mm[axis] < 8 - axis);
  const masks = [
    source('white', mask(ball(7))),
    source('empty', mask(ball(0))),
    ...[2, 0, 1].map((axis) => source(`bitten ${axis}`, bitten(axis))),
    source('all', mask(ball(99))),
  ];
  const { inside, ranking, voters, warnings } = await extractBrain({ t1 }, { masks }, {}, context);
  expect(ranking.slice(0, 3).map(({ name }) => name)).toEqual(['bitten 0', 'bitten 1', 'bitten 2']);
  expect(ranking.map(({ excluded }) => !!excluded)).toEqual([
    false,
    false,
    false,
    true,
    true,
    true,
  ]);
  expect([voters, warnings.length]).toEqual([3, 3]);
  expect(dice(inside, truth)).toBeGreaterThan(0.999);
  const best = await extractBrain(
    { t1 },
    { masks: masks.slice(2, 5) },
    { choose: 'best' },
    context,
  );
  expect(dice(best.inside, bitten(0))).toBe(1);
});

test("a template's mask goes through its transform and is refined, and a failed one is left out", async () => {
  const template = { image: t1, brainMask: maskVolume(t1, mask(ball(BRAIN_MM - 1, 4))) };
  const transform = { fixed: t1, moving: t1, affine: shiftBy([-4, 0, 0]), warps: null };
  const templates = (['failed', 'good'] as const).map((verdict) => ({
    name: verdict,
    template,
    transform: { ...transform, verdict },
  }));
  const { inside, ranking } = await extractBrain({ t1 }, { templates }, {}, context);
  expect(ranking.map(({ excluded }) => excluded)).toEqual([null, 'its alignment failed']);
  expect(dice(inside, truth)).toBeGreaterThan(0.965);
});

test("a network's mask is a candidate", async () => {
  const stripped = scan((mm) => (radius(mm) < BRAIN_MM ? 500 : 0));
  const networks = [
    { name: 'net', network: { path: 'net.onnx', model: thresholdModel(0.3), weights: [] } },
  ];
  const { inside, ranking } = await extractBrain({ t1: stripped }, { networks }, {}, context);
  expect(ranking).toMatchObject([{ source: 'network', excluded: null }]);
  expect(dice(inside, truth)).toBeGreaterThan(0.9);
});

test('the commands take probabilities on another grid, and fail where no candidate is a brain', async () => {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  const coarse = storedAs(ORDERS[13], [30, 30, 30], [1, 1, 1], [-14.5, -14.5, -14.5]);
  const chances = imagesOn(coarse).mask(ball(BRAIN_MM + 1));
  await writeVolume(at('t1.nii'), t1);
  await writeVolume(
    at('p.nii'),
    newVolume(
      coarse,
      Float32Array.from(chances, (one) => 0.1 + 0.8 * one),
    ),
  );
  await writeVolume(at('none.nii'), maskVolume(t1, mask(ball(0))));
  const extract = (...flags: string[]) => [
    'brain',
    'extract',
    at('t1.nii'),
    '-o',
    at('out'),
    ...flags,
  ];

  const flags = ['--mask', at('none.nii'), '--mask', at('p.nii'), '--refine', 'all'];
  const { brainMm3, candidates } = earbarJson(...extract(...flags));
  expect(brainMm3 / ((4 / 3) * Math.PI * BRAIN_MM ** 3)).toBeCloseTo(1.03, 1);
  expect(candidates).toMatchObject([
    { name: at('p.nii') },
    { excluded: 'it marks no voxel of the scan' },
  ]);
  expect(readFileSync(at('out/ranking.csv'), 'utf8')).toMatch(/Chosen\s[^]*Left out: it marks no/);
  earbar('brain', 'refine', at('p.nii'), '--image', at('t1.nii'), '-o', at('fitted.nii'));
  const [a, b] = [await read(at('fitted.nii')), await read(at('out/brain.nii.gz'))];
  expect(dice(maskOf(a), maskOf(b))).toBe(1);

  expect(earbar(...extract('--mask', at('none.nii'))).stderr).toMatch(/t1.nii: No brain was found/);
  expect(earbar(...extract()).stderr).toMatch(/Give a template, a network or a mask/);
});
