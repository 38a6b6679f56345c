import { join } from 'node:path';
import { expect, test } from 'vitest';
import { demoHead } from '../../core/demo/head.ts';
import { TISSUE } from '../../core/demo/materials.ts';
import { boxOfMesh, isClosed, solidMeasures } from '../../core/mesh/measures.ts';
import { levelsOf } from '../../core/skull/levels.ts';
import { BONE, skullOf } from '../../core/skull/skull.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { ORDERS, storedAs } from '../support/grids.ts';
import { workshop } from '../support/hemispheres.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { SHELL, shellCt, shellErrors } from '../support/skulls.ts';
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
])('a noisy, anisotropic shell %s is within 0.2 mm at 99% of its vertices', (_, recode) => {
  const skull = made({ ...plain, data: plain.data.map(recode) });
  const errors = shellErrors(skull);
  for (const sorted of Object.values(errors))
    expect(sorted[Math.floor(0.99 * sorted.length)]).toBeLessThan(0.2);
  expect(
    solidMeasures(skull.inner).volumeMm3 / ((4 / 3) * Math.PI * SHELL.innerMm ** 3),
  ).toBeCloseTo(1, 1);
  expect([skull.whole, skull.outer, skull.inner].map(isClosed)).toEqual([true, true, true]);
});

test('the command cuts ear bars off at the skin, drops their frame, and flags a screw', async () => {
  const folder = scratch();
  const held = shellCt(gridOf(47), true);
  await writeVolume(join(folder, 'ct.nii'), newVolume(held.grid, held.data));
  const result = earbarJson('skull', join(folder, 'ct.nii'), '-o', join(folder, 'out'));
  expect(result.hounsfield).toBe(true);
  expect(result.metalMm3 / (Math.PI * 1.2 ** 2 * 4)).toBeCloseTo(1.3, 0);
  const { mesh, data: values } = workshop(join(folder, 'out'));
  const { min, max } = boxOfMesh(await mesh('skull.stl'));
  // The scalp ends 22 mm to the left of the centre and 24 mm to the right, and the frame starts at 29.5.
  expect([min[0] - SHELL.centreMm[0] > -25, max[0] - SHELL.centreMm[0] < 27]).toEqual([true, true]);
  const errors = shellErrors({
    outer: await mesh('outer.gii'),
    thicknessMm: (await values('thickness.shape.gii')).maps[0].values,
  });
  expect(errors.thickness[errors.thickness.length >> 1]).toBeLessThan(0.1);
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

test("the demo's marrow counts as bone", () => {
  const { ct, tissue } = demoHead();
  const { ids } = made(ct);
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
