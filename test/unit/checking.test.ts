import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkAtlas } from '../../core/checking/check.ts';
import type { FindingKind } from '../../core/checking/finding.ts';
import { offsetAt, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { forEachRun } from '../../core/labels/patch.ts';
import { nameLabels } from '../../main/files/atlases.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVolume } from '../../main/files/volumes.ts';
import { labelsCheck, labelsFix } from '../../main/operations/structuring/check.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { anyGrid, atlasOf, centresOf, edit, idsFor, ORDERS } from '../support/grids.ts';
import { rowGrid, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';

const check = (atlas: Atlas, kinds?: FindingKind[], criteria = {}, tissue?: Atlas['ids']) =>
  checkAtlas(atlas, tissue, labelsCheck.parameters.parse(criteria), kinds).findings;
const near = (point, centre, mm) => point.every((value, a) => Math.abs(value - centre[a]) < mm);

/** On each side a block 4 by 9 by 4 mm, of which the front is one label and the back another. */
const blocks = ([x, y, z]) =>
  Math.abs(Math.abs(x) - 4) < 2 && Math.abs(y) < 4.5 && Math.abs(z) < 2 ? (y > -2 ? 1 : 2) : 0;

function phantom(order, flaw: (point) => number | undefined = () => undefined, shape = blocks) {
  const grid = storedAs(order, [28, 24, 32], [0.5, 0.5, 0.25], [-6.75, -5.75, -3.875]);
  const values = centresOf(grid).map((point) => flaw(point) ?? shape(point));
  return atlasOf(
    grid,
    values,
    [1, 2].map((id) => ({ id, name: `Block ${id}` })),
  );
}
const SOME_ORDERS = ORDERS.filter((_, n) => n % 7 === 0);
const at = (centre, mm, id) => (point) => (near(point, centre, mm) ? id : undefined);

test.each<[FindingKind, string, (point) => number | undefined]>([
  ['islands', '1 speck, 2 voxels in all', at([-4.25, -3.25, 0], 0.2, 1)],
  ['islands', '1 speck, 2 voxels in all', at([0.25, 5.25, 3], 0.2, 2)],
  [
    'holes',
    'A hole of 1 mm³ on both sides',
    ([x, y, z]) => at([4, 1, 0], 0.5, 0)([Math.abs(x), y, z]),
  ],
  [
    'jumps',
    'Out of line in 1 coronal slice at y = 1.25',
    ([x, y]) => (x < 0 && y === 1.25 ? 0 : undefined),
  ],
  [
    'jumps',
    'Out of line in 2 coronal slices',
    ([x, y, z]) => (x > 0 && Math.abs(y - 1) < 0.5 ? blocks([x, y, z - 1.5]) : undefined),
  ],
  ['jumps', 'with 1 other label', ([, , z]) => (z === 0.125 ? 0 : undefined)],
  ['asymmetry', 'Differs from its mirror image in 2 voxels', at([5.75, 4.25, 1], 0.2, 0)],
  [
    'asymmetry',
    '104 mm³ on the left, 48.0 mm³ on the right',
    ([x, y]) => (x > 0 && y > 1 ? 0 : undefined),
  ],
  ['unnamed', '1 mm³ with no name', at([4, 1, 0], 0.5, 9)],
])('%s: "%s" is found in any voxel order, and its fix restores the phantom', (kind, text, flaw) => {
  for (const order of SOME_ORDERS) {
    const [clean, flawed] = [phantom(order), phantom(order, flaw)];
    const [found, ...others] = check(flawed, [kind]);
    expect(others).toEqual([]);
    expect(found.text).toContain(text);
    const offset = offsetAt(flawed.grid, found.atMm!);
    if (!text.includes('left')) expect(flawed.ids[offset]).not.toBe(clean.ids[offset]);
    const fixed = edit(labelsFix, flawed, { finding: [found.key] });
    expect(fixed.ids.join('')).toBe(clean.ids.join(''));
    expect(fixed.table).toEqual(clean.table);
    const locked = edit(labelsFix, flawed, { finding: [kind], protect: [1, 2] });
    expect(locked.data.changedVoxels).toBe(0);
  }
});

test('a clean phantom has no findings, nor has one hemisphere of it', () => {
  expect(check(phantom(ORDERS[9]))).toEqual([]);
  expect(check(phantom(ORDERS[9], ([x]) => (x > 0 ? 0 : undefined)))).toEqual([]);
});

test('a label may leave its tissue by the margin, and is cut back where it goes farther', () => {
  const atlas = phantom(ORDERS[20]);
  const tissueTo = (frontMm) =>
    phantom(ORDERS[20], undefined, ([, y]) => (y < frontMm ? 2 : 3)).ids;
  expect(check(atlas, ['tissue'], {}, tissueTo(3.5))).toEqual([]);
  const [found] = check(atlas, ['tissue'], {}, tissueTo(3));
  expect(found.text).toBe('48.0 mm³ outside class 2, by up to 1.5 mm');
  expect(found.atMm![1]).toBe(4.25);
});

test('a sheet is lost in the placements whose planes of voxel centres pass beside it', () => {
  for (const [thickMm, lost] of [
    [0.5, 18],
    [1, 9],
    [1.5, 0],
  ]) {
    const sheet = phantom(ORDERS[33], undefined, ([, y]) => +(y > 0 && y < thickMm));
    expect(check(sheet, ['lost']).map(({ text }) => text)).toEqual(
      lost ? [`Lost in ${lost} of 27 placements of a 1.5 mm grid`] : [],
    );
  }
});

test('small regions join a sibling before a larger neighbour, and two never swap', () => {
  const labels = [{ id: 9, name: 'Group' }, ...[2, 3].map((id) => ({ id, parent: 9, level: 2 }))];
  const atlas = atlasOf(rowGrid(8, 1), [1, 1, 1, 1, 2, 3, 3, 0], labels);
  const fixed = edit(labelsFix, atlas, { finding: ['small'], below: 4 });
  expect([...fixed.ids]).toEqual([1, 1, 1, 1, 3, 3, 3, 0]);
  expect(fixed.table.labels.map(({ id }) => id)).toEqual([1, 3, 9]);
  expect(() => edit(labelsFix, atlas, { finding: ['small:9'] })).toThrow('no finding "small:9"');
});

test('neighbours that are each larger on another side end up symmetric', () => {
  const shifted = phantom(ORDERS[0], (point) =>
    point[0] > 0 && point[1] < 1 && blocks(point) ? 2 : undefined,
  );
  expect(check(shifted, ['asymmetry']).map(({ fixes }) => fixes[0].title)).toEqual([
    'Copy the left',
    'Copy the right',
  ]);
  expect(edit(labelsFix, shifted, { finding: ['asymmetry'] }).ids).toEqual(phantom(ORDERS[0]).ids);
});

test.skipIf(!hasOracle)('holes are the voxels that SciPy fills', async () => {
  const cases = await fc.sample(
    anyGrid(4, 7).chain((grid) => fc.tuple(fc.constant(grid), idsFor(grid, [0, 1, 1]))),
    30,
  );
  const expected = python(
    `from scipy.ndimage import binary_fill_holes
masks = [np.reshape(values, grid['dims'][::-1]) > 0 for grid, values in args]
result = [np.flatnonzero(binary_fill_holes(mask) & ~mask) for mask in masks]`,
    cases,
  );
  const found = cases.map(([grid, values]) => {
    const offsets: number[] = [];
    for (const { fixes } of check(atlasOf(grid, values), ['holes'])) {
      forEachRun(fixes[0].patch, (start, length) => {
        for (let n = 0; n < length; n++) offsets.push(start + n);
      });
    }
    return offsets.sort((a, b) => a - b);
  });
  expect(found).toEqual(expected);
  expect(found.flat().length).toBeGreaterThan(30);
});

test('on any grid, fixing everything spares locked labels and leaves no id outside the table', async () => {
  const atlases = anyGrid(3, 7).chain((grid) =>
    idsFor(grid, [0, 0, 0, 0, 1, 1, 2, 300]).map((values) =>
      atlasOf(grid, values, [{ id: 2, name: 'Kept' }]),
    ),
  );
  await fc.assert(
    fc.property(atlases, (atlas) => {
      const finding = [
        'unnamed',
        'islands',
        'holes',
        'jumps',
        'asymmetry',
        'empty',
        'small',
        'lost',
      ];
      const { ids, table } = edit(labelsFix, atlas, { finding, protect: [2] });
      expect([...ids].map((id) => id === 2)).toEqual([...atlas.ids].map((id) => id === 2));
      expect(table.labels.map(({ id }) => id)).toEqual(
        expect.arrayContaining([...new Set(ids), 2].filter(Boolean)),
      );
    }),
  );
});

describe.skipIf(!hasData)('SARM', () => {
  test('has the flaws that are known of it, and a blank slice is found and filled', async () => {
    const { atlas } = await nameLabels(
      ANY_FILE,
      data.sarm,
      await readVolume(ANY_FILE, data.sarm),
      [],
    );
    const keys = (kind: FindingKind) => check(atlas, [kind]).map(({ ids }) => ids[0]);
    // SciPy finds one piece below a quarter of its side's largest, and 45 regions below 13.5 mm³.
    expect(keys('islands')).toEqual([180]);
    expect(keys('small')).toHaveLength(45);
    expect(keys('jumps')).toEqual([]);
    const uneven = check(atlas, ['asymmetry']).map(({ volumeMm3 }) => volumeMm3);
    expect(uneven).toEqual([8, 8].map((voxels) => voxels * voxelVolumeMm3(atlas.grid)));

    const [[nx, ny, nz], ids] = [atlas.grid.dims, atlas.ids.slice()];
    for (let k = 0; k < nz; k++) ids.fill(0, nx * (170 + ny * k), nx * (171 + ny * k));
    const fixed = edit(labelsFix, { ...atlas, ids }, { finding: ['jumps'] });
    const wrong = (of) => of.reduce((sum, id, n) => sum + +(id !== atlas.ids[n]), 0);
    expect(fixed.data.findings).toHaveLength(1);
    expect(wrong(fixed.ids) / wrong(ids)).toBeLessThan(0.15);
  });

  test('is checked and fixed by the commands, which ask before they resample', () => {
    const out = join(scratch(), 'fixed.nii.gz');
    const kindsIn = (path) => new Set(earbarJson('labels', 'check', path).map(({ kind }) => kind));
    expect(kindsIn(data.sarm05)).toContain('holes');
    earbarJson('labels', 'fix', data.sarm05, '-o', out, '--finding', 'holes');
    expect(kindsIn(out)).not.toContain('holes');
    expect(earbar('labels', 'check', out, '--tissue', data.yerkes).stderr).toMatch('--resample');
    expect(earbar('labels', 'check', out, '--tissue', data.t1).stderr).toMatch(`${data.t1}: `);
  });
});
