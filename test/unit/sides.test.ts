import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkParameters } from '../../core/api/fields.ts';
import { sharedName } from '../../core/comparing/sided-tables.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { deriveLevel } from '../../core/labels/hierarchy.ts';
import { pairsByName } from '../../core/labels/pairs.ts';
import { labelsAsymmetry } from '../../main/operations/comparing/asymmetry.ts';
import { labelsJoinSides } from '../../main/operations/comparing/join-sides.ts';
import { labelsSplitSides } from '../../main/operations/comparing/split-sides.ts';
import { anyGrid, atlasOf, centresOf, contextWith, edit } from '../support/grids.ts';
import { idsFor, ORDERS, rowGrid, storedAs } from '../support/grids.ts';

const TREE = [
  { id: 1, name: 'striatum', abbreviation: 'Str' },
  { id: 2, name: 'caudate', abbreviation: 'Cd', parent: 1, level: 2 },
  { id: 3, name: 'area R', abbreviation: 'R', parent: 1, level: 2 },
];
const striatum = () => atlasOf(rowGrid(4, -1.5), [2, 3, 3, 2], TREE);
const split = (atlas: Atlas, parameters = {}) => edit(labelsSplitSides, atlas, parameters);
const join = (atlas: Atlas, parameters = {}) => edit(labelsJoinSides, atlas, parameters);
const asymmetry = (atlas: Atlas, parameters = {}) =>
  labelsAsymmetry.run({ atlas }, checkParameters(labelsAsymmetry, parameters), contextWith());
const anyAtlas = anyGrid(1, 6).chain((grid) =>
  idsFor(grid, [0, 2, 3]).map((ids) => atlasOf(grid, ids, TREE)),
);
const midlines = fc.constantFrom(0, 0.3, -0.5);

describe('splitting and joining', () => {
  test('sides follow the world on any grid, and joining gives back voxels and table', async () => {
    await fc.assert(
      fc.property(anyAtlas, midlines, (atlas, midline) => {
        const halves = split(atlas, { midline });
        const expected = centresOf(atlas.grid).map(([x], n) => {
          return atlas.ids[n] && atlas.ids[n] + (x < midline - 1e-4 ? 0 : 1000);
        });
        expect([...halves.ids]).toEqual(expected);
        expect(pairsByName(halves.table)).toEqual([1, 2, 3].map((id) => [id, id + 1000]));
        expect([...split(halves, { midline }).ids]).toEqual(expected);
        const whole = join(halves, { midline });
        expect([[...whole.ids], whole.table]).toEqual([[...atlas.ids], atlas.table]);
      }),
    );
  });

  test('one label first and the rest later gives what all at once does', () => {
    const first = split(striatum(), { labels: [2] });
    expect([...deriveLevel(first.ids, first.table, 1)]).toEqual([1, 1, 1, 1]);
    const [later, once] = [split(first), split(striatum())];
    expect([later.ids, later.table]).toEqual([once.ids, once.table]);
    expect([...deriveLevel(once.ids, once.table, 1)]).toEqual([1, 1, 1001, 1001]);
  });

  test('a protected label stays whole, and so does its group', () => {
    const { ids, table } = split(striatum(), { protect: [3], over: 'empty' });
    expect([...ids]).toEqual([2, 3, 3, 1002]);
    expect(table.labels.map(({ name, parent }) => [name, parent])).toEqual([
      ['striatum', 0],
      ['caudate (left)', 1],
      ['area R', 1],
      ['caudate (right)', 1],
    ]);
    expect([...join(split(striatum()), { protect: [1003], over: 'empty' }).ids]).toEqual([
      2, 3, 1003, 2,
    ]);
  });

  test('a label that is joined alone leaves the groups of either side', () => {
    const { table } = join(split(striatum()), { labels: [1002] });
    expect(table.labels.find(({ id }) => id === 2)).toMatchObject({ name: 'caudate', parent: 0 });
  });

  test('ids can be given, but not those that are taken', () => {
    expect([...split(striatum(), { offset: 70000, pairs: '3:9' }).ids]).toEqual([2, 3, 9, 70002]);
    const flat = atlasOf(rowGrid(4, -1.5), [1, 2, 2, 1]);
    expect(() => split(flat, { offset: 1 })).toThrow(/label 1 would get the id 2, which is taken/);
    expect(() => split(atlasOf(rowGrid(2, -0.5), [4e9, 4e9]))).toThrow(/out of range/);
  });

  test('an offset is suggested, and joins only once it is given', () => {
    const atlas = atlasOf(rowGrid(5, -2.5), [1, 2, 0, 102, 101]);
    expect([...join(atlas).ids]).toEqual([...atlas.ids]);
    expect(join(atlas).report.suggestion?.parameters).toEqual({ offset: 100 });
    expect([...join(atlas, { offset: 100 }).ids]).toEqual([1, 2, 0, 2, 1]);
    expect([...split(atlas, { offset: 100 }).ids]).toEqual([...atlas.ids]);
  });

  test('unknown sides are refused', () => {
    const atlas = striatum();
    Object.assign(atlas.header, { sformCode: 0, qformCode: 0 });
    for (const run of [split, join, asymmetry]) expect(() => run(atlas)).toThrow(/--assume-sides/);
  });

  test.each([
    ['PUTAMEN_LEFT', 'PUTAMEN_RIGHT', 'PUTAMEN'],
    ['Left-Lateral-Ventricle', 'Right-Lateral-Ventricle', 'Lateral-Ventricle'],
    ['ctx-lh-insula', 'ctx-rh-insula', 'ctx-insula'],
    ['L area R', 'R area R', 'area R'],
    ['V1 (left)', 'V1 (right)', 'V1'],
    ['Putamen', 'Putamen', null],
  ])('%s and %s share %s', (left, right, shared) => expect(sharedName(left, right)).toBe(shared));
});

describe('asymmetry', () => {
  test('volumes are counted by side on any grid, with half of the midline each', async () => {
    await fc.assert(
      fc.property(anyAtlas, midlines, (atlas, midline) => {
        const shares = centresOf(atlas.grid).map(([x]) =>
          Math.abs(x - midline) < 1e-4 ? 0.5 : +(x < midline),
        );
        for (const { leftId, leftMm3, rightMm3 } of asymmetry(atlas, { midline }).data) {
          const own = shares.filter((_, n) => atlas.ids[n] === leftId);
          const left = own.reduce((a, b) => a + b);
          expect(leftMm3 / voxelVolumeMm3(atlas.grid)).toBeCloseTo(left, 9);
          expect(rightMm3 / voxelVolumeMm3(atlas.grid)).toBeCloseTo(own.length - left, 9);
        }
      }),
    );
  });

  test('the figures and the map are the same in every voxel order, with shared or paired ids', () => {
    const byX = new Map([
      [-3.5, 2],
      [-2.5, 2],
      [-1.5, 2],
      [-0.5, 3],
      [0.5, 3],
      [1.5, 3],
      [2.5, 2],
    ]);
    const marks = new Map([
      [-3.5, 1],
      [3.5, 2],
      [-1.5, 3],
      [1.5, 3],
    ]);
    for (const order of ORDERS) {
      const grid = storedAs(order, [10, 2, 1], [1, 0.5, 2], [-3.5, 0, 0]);
      const xs = centresOf(grid).map(([x]) => x);
      const shared = atlasOf(
        grid,
        xs.map((x) => byX.get(x) ?? 0),
        TREE,
      );
      for (const atlas of [shared, split(shared)]) {
        const { data, extras } = asymmetry(atlas);
        expect(data).toMatchObject([
          {
            name: 'caudate',
            leftMm3: 6,
            rightMm3: 2,
            asymmetryPercent: 100,
            dice: 0.5,
            hausdorffMm: 1,
          },
          { name: 'area R', leftMm3: 2, rightMm3: 4, dice: 2 / 3, hausdorffMm: 1 },
        ]);
        expect([...extras.map().value.ids]).toEqual(xs.map((x) => marks.get(x) ?? 0));
      }
    }
  });
});
