import { join } from 'node:path';
import { expect, test } from 'vitest';
import { offsetsIn } from '../../core/cortex/lattice.ts';
import { TISSUE } from '../../core/demo/materials.ts';
import { linearOnto } from '../../core/display/upright.ts';
import { distance, transformPoint } from '../../core/geometry/affine.ts';
import { offsetAt, voxelOfOffset } from '../../core/geometry/grid.ts';
import { where } from '../../core/mask.ts';
import { boxOfMesh, isClosed, solidMeasures } from '../../core/mesh/measures.ts';
import { neighboursOf } from '../../core/mesh/topology.ts';
import { treeOf } from '../../core/mesh/tree.ts';
import { levelsOf } from '../../core/skull/levels.ts';
import { BONE, skullOf } from '../../core/skull/skull.ts';
import { evenThickness } from '../../core/skull/thickness.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { demoCopy } from '../support/demo.ts';
import { centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { workshop } from '../support/hemispheres.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { ballMesh, verticesOf } from '../support/sheets.ts';
import { atShare, SHELL, shellCt, shellErrors, withEarBars } from '../support/skulls.ts';
import { read } from '../support/volumes.ts';

const gridOf = (order: number) =>
  storedAs(ORDERS[order], [120, 100, 50], [0.6, 0.6, 1.2], [-33, -32, -28]);
const made = (image) => skullOf(image, levelsOf(image), 10, () => undefined);
const plain = shellCt(gridOf(13));

test.each([
  ['in Hounsfield units', (value) => value],
  ['in other units', (value) => 0.013 * value + 20],
  ['without air', (value, at) => Math.max(value, (at * 7919) % 80)],
  ['with padding', (value, at) => (value < -800 && at % 3 === 0 ? -3024 : value)],
])('a noisy, anisotropic shell %s is within 0.2 mm', (_, recode) => {
  const skull = made({ ...plain, data: plain.data.map(recode) });
  const errors = shellErrors(skull);
  expect(errors.thickness.at(-1)).toBeLessThan(0.2);
  expect(atShare(errors.outer, 0.99)).toBeLessThan(0.15);
  expect(
    solidMeasures(skull.inner).volumeMm3 / ((4 / 3) * Math.PI * SHELL.innerMm ** 3),
  ).toBeCloseTo(1, 1);
  expect([skull.whole, skull.outer, skull.inner].map(isClosed)).toEqual([true, true, true]);
});

test('the command drops ear bars and their frame, and flags a screw', async () => {
  const folder = scratch();
  const held = shellCt(gridOf(47), true);
  await writeVolume(join(folder, 'ct.nii'), newVolume(held.grid, held.data));
  const result = earbarJson('skull', join(folder, 'ct.nii'), '-o', join(folder, 'out'));
  expect(result.hounsfield).toBe(true);
  expect(result.metalMm3 / (Math.PI * 1.2 ** 2 * 4)).toBeCloseTo(1.3, 0);
  const { mesh, data: values } = workshop(join(folder, 'out'));
  const { min, max } = boxOfMesh(await mesh('skull.stl'));
  // The bone ends 18 mm to the left of the centre and 20 mm to the right, and the scalp 4 mm beyond.
  expect(Math.abs(min[0] - SHELL.centreMm[0] + 18)).toBeLessThan(0.7);
  expect(Math.abs(max[0] - SHELL.centreMm[0] - 20)).toBeLessThan(0.7);
  // The bars' tips lie on the bone, which must stay whole.
  const whole = treeOf(await mesh('skull.stl'));
  expect(whole.all({ fromMm: [-40, -2.1, 1.1], way: [1, 0, 0] })).toHaveLength(4);
  const errors = shellErrors({
    outer: await mesh('outer.gii'),
    thicknessMm: (await values('thickness.shape.gii')).maps[0].values,
  });
  expect(errors.thickness[errors.thickness.length >> 1]).toBeLessThan(0.1);
});

const small = (order: number) =>
  storedAs(ORDERS[order], [52, 58, 44], [1, 0.9, 1.2], [-22.3, -27.7, -24.9]);

test('the skull is the same in other orders of the voxels', () => {
  const image = shellCt(small(0));
  const wanted = made(image);
  for (const grid of [13, 26, 47].map(small)) {
    const offsets = centresOf(grid).map((mm) => offsetAt(image.grid, mm));
    // As a file's header rounds it.
    const stored = { ...grid, affine: grid.affine.map(Math.fround) };
    const found = made({
      ...image,
      grid: stored,
      data: Float32Array.from(offsets, (at) => image.data[at]),
    });
    expect(found.thicknessMm.every((mm, v) => mm === wanted.thicknessMm[v])).toBe(true);
    expect(found.whole.points.every((mm, n) => Math.abs(mm - wanted.whole.points[n]) < 1e-4)).toBe(
      true,
    );
    expect(offsets.every((at, n) => found.ids[n] === wanted.ids[at])).toBe(true);
  }
});

test('a small head is found in a wide view, in a tube that is roomier than its braincase', () => {
  const wide = storedAs(ORDERS[0], [130, 130, 90], [1.5, 1.5, 1.5], [-96, -96, -66]);
  const data = linearOnto(wide, shellCt(small(0))).map((value, at) => {
    const [x, z] = [1.5 * (at % 130) - 96, 1.5 * Math.floor(at / 130 / 130) - 66];
    if (Math.abs(Math.hypot(x, z - 28) - 58) < 3) return 900;
    return Number.isNaN(value) ? -1000 : value;
  });
  const { whole, inner } = made(newVolume(wide, data));
  expect(distance(solidMeasures(inner).centreMm, SHELL.centreMm)).toBeLessThan(0.5);
  expect(boxOfMesh(whole).min[2]).toBeGreaterThan(SHELL.centreMm[2] - 21);
});

test('evening the thickness leaves a groove as deep as it is', () => {
  const ball = ballMesh(() => 10);
  const wanted = Float32Array.from(verticesOf(ball), ([x]) => (Math.abs(x) < 0.5 ? 1.5 : 2));
  const found = wanted.map((mm, v) => mm + 0.1 * Math.sin(v * v));
  evenThickness(found, neighboursOf(ball), 10);
  expect(Math.max(...found.map((mm, v) => Math.abs(mm - wanted[v])))).toBeLessThan(0.08);
});

test('an image without a braincase is refused by name', async () => {
  const folder = scratch();
  const grid = storedAs(ORDERS[0], [30, 30, 30], [1, 1, 1], [0, 0, 0]);
  for (const [value, cause] of [
    [0, 'It shows no bone'],
    [1000, 'No braincase'],
  ]) {
    await writeVolume(
      join(folder, 'slab.nii'),
      newVolume(grid, new Int16Array(27_000).fill(value, 0, 2700)),
    );
    const { status, stderr } = earbar('skull', join(folder, 'slab.nii'), '-o', join(folder, 'out'));
    expect([status, stderr]).toEqual([1, expect.stringContaining(`slab.nii: ${cause}`)]);
  }
});

test("the demo's marrow counts as bone, and bars in its ear canals do not", () => {
  const { ct: bare, tissue } = demoCopy();
  const { ct, marks } = withEarBars(bare, [2200, 600]);
  const { ids, whole } = made(ct);
  expect(ids.some((id, at) => id && marks[at])).toBe(false);
  // The snout sticks out too, and stays. Only the septum between the nostrils is too thin.
  const isLost = (at: number) => tissue.ids[at] === TISSUE.skull && bare.data[at] > 600 && !ids[at];
  const lostInSnout = offsetsIn(where(ids.length, isLost))
    .map((at) => transformPoint(ct.grid.affine, voxelOfOffset(ct.grid, at)))
    .filter(([x, y]) => y > 40 && Math.abs(x) > 5);
  expect(lostInSnout).toEqual([]);
  // A click along the ears' line meets the canal's end, 21.5 mm from the midline.
  for (const side of [-1, 1]) {
    const hit = treeOf(whole).first({ fromMm: [60 * side, 0, 0], way: [-side, 0, 0] });
    expect(60 - hit!.distanceMm).toBeCloseTo(21.5, 0);
  }
  const isSkull = tissue.ids.map((id) => +(id === TISSUE.skull));
  const found = isSkull.reduce((sum, held, at) => sum + +(held && ids[at] === BONE), 0);
  expect(found / isSkull.reduce((sum, held) => sum + held, 0)).toBeGreaterThan(0.95);
});

test.skipIf(!hasData)('a real head is closed, and without the rest that it lies in', async () => {
  const { whole, inner } = made(await read(join(data.folder, 'ct/cranium_ct.nii.gz')));
  const { min, max } = boxOfMesh(whole);
  // An adult's skull is 13 to 16 cm wide and holds 1.2 to 1.7 litres. The rest is 22 cm wide.
  expect(Math.abs(max[0] - min[0] - 145)).toBeLessThan(15);
  expect(Math.abs(solidMeasures(inner).volumeMm3 / 1e6 - 1.45)).toBeLessThan(0.25);
  expect(isClosed(whole)).toBe(true);
});
