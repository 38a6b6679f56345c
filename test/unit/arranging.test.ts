import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { split } from '../../core/curation/tools/split.ts';
import { writeCharmKeys } from '../../core/formats/tables/charm.ts';
import { readLabelTable } from '../../core/formats/tables/read.ts';
import { encodeUtf8 } from '../../core/formats/text.ts';
import { renumbered } from '../../core/hierarchy/numbering.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { childrenById, deriveLevel, levelNumbers } from '../../core/labels/hierarchy.ts';
import { labelsById } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { operationById } from '../../main/operations/index.ts';
import { operationOfTool } from '../../main/operations/label-tools.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { anyGrid, atlasOf, centresOf, edit, rowGrid } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';

/** 1 holds 2 (with 3 and 4) and 5; 6 holds 7 and 8. */
const small = () =>
  atlasOf(
    rowGrid(6, 0),
    [3, 4, 5, 7, 8, 0],
    [
      [1, 0, 1],
      [2, 1, 2],
      [3, 2, 3],
      [4, 2, 3],
      [5, 1, 2],
      [6, 0, 1],
      [7, 6, 2],
      [8, 6, 2],
    ].map(([id, parent, level]) => ({ id, parent, level, name: `=a, "b" (${id})` })),
  );
const run = (verb: string, atlas: Atlas, values: object) =>
  edit(operationById(`labels.${verb}`), atlas, values);
const levelsOf = ({ ids, table }: Atlas) =>
  levelNumbers(table.levels).map((level) => deriveLevel(ids, table, level).join(''));

test.each([
  ['move', { labels: [5], into: 6 }, ['116660', '225780', '345780']],
  ['move', { labels: [7], into: 2 }, ['111160', '225280', '345780']],
  ['move', { labels: [2] }, ['221660', '225780', '345780']],
  ['move', { labels: [6], into: 2 }, ['111110', '225220', '345660', '345780']],
  ['group', { labels: [7, 8] }, ['111660', '225990', '345780']],
  ['group', { labels: [4, 5] }, ['111660', '299780', '345780']],
  ['ungroup', { label: 2 }, ['111660', '345780', '345780']],
  ['divide', { label: 6, from: 3 }, ['111660', '225660', '345780']],
  ['merge', { labels: [7, 2] }, ['661660', '775780', '775780']],
  ['merge', { labels: [3, 1] }, ['111660', '111780', '111780']],
])('%s %j gives the levels worked out by hand', (verb, values, levels) => {
  expect(levelsOf(run(verb, small(), values))).toEqual(levels);
});

test.each([
  ['move', { labels: [1], into: 2 }, /inside itself/],
  ['move', { labels: [7], into: 5 }, /a region, not a group/],
  ['move', { labels: [9] }, /no label 9/],
  ['move', { labels: [7], into: 2, protect: [1] }, /locked/],
  ['merge', { labels: [2], protect: [4] }, /locked/],
  ['merge', { labels: [5] }, /nothing to merge/],
  ['ungroup', { label: 5 }, /no parts/],
  ['divide', { label: 2, from: 2 }, /cannot start/],
  ['split', { label: 2, at: [0, 0, 0] }, /is a group/],
])('%s %j is refused', (verb, values, message) => {
  expect(() => run(verb, small(), values)).toThrow(message);
});

test('after any edits the keys give the tree back, and renumbering keeps every region', async () => {
  const id = fc.integer({ min: 1, max: 11 });
  const step = fc.record({
    verb: fc.constantFrom('move', 'move', 'group', 'ungroup', 'divide', 'merge'),
    labels: fc.array(id, { minLength: 1, maxLength: 2 }),
    label: id,
    into: fc.option(id, { nil: undefined }),
    from: fc.integer({ min: 2, max: 5 }),
  });
  await fc.assert(
    fc.property(fc.array(step, { maxLength: 10 }), (steps) => {
      let atlas: Atlas = small();
      for (const { verb, ...values } of steps) {
        try {
          atlas = run(verb, atlas, values);
        } catch (error) {
          if (!(error instanceof Problem)) throw error;
        }
      }
      const { table, ids } = atlas;
      for (const parts of childrenById(table).values()) {
        expect(new Set(parts.map(({ level }) => level)).size).toBe(1);
      }
      const essence = (labels) =>
        labels.map((l) => [l.id, l.name, l.parent, l.level]).sort((a, b) => a[0] - b[0]);
      for (const key of writeCharmKeys(table, new Set(ids)).slice(+(table.levels === 1), 2)) {
        expect(essence(readLabelTable(encodeUtf8(key)))).toEqual(essence(table.labels));
      }
      const names = (of: Atlas) =>
        levelNumbers(table.levels).map((level) =>
          [...deriveLevel(of.ids, of.table, level)].map((n) => labelsById(of.table).get(n)?.name),
        );
      expect(names(renumbered(atlas))).toEqual(names(atlas));
    }),
  );
});

test('a split follows the world on any grid, and leaves the coarser level as it was', async () => {
  const planes = fc.constantFrom(['sagittal', 0], ['coronal', 1], ['axial', 2]);
  await fc.assert(
    fc.property(anyGrid(5, 7), planes, (grid, [plane, axis]) => {
      const centres = centresOf(grid);
      const atlas = atlasOf(grid, new Array(centres.length).fill(255));
      const at = [-0.6123, 0.1234, 0.1234];
      const height = (point) => (axis === 0 ? Math.abs(point[0]) : point[axis]);
      const result = edit(operationOfTool(split), atlas, { label: 255, at, plane });
      const half = [0, 4, 8].reduce((sum, c) => sum + Math.abs(grid.affine[c + axis]) / 2, 0);
      const expected = centres.map((point) =>
        height(point) + half < height(at) + 1e-4 ? 257 : 256,
      );
      fc.pre(expected.includes(257));
      expect([...result.ids]).toEqual(expected);
      expect([...deriveLevel(result.ids, result.table, 1)]).toEqual([...atlas.ids]);
    }),
  );
});

describe.skipIf(!hasData || !hasOracle)("CHARM's layout", () => {
  test('does not replace the key that was found beside the atlas', () => {
    const folder = scratch();
    cpSync(join(data.nmt, 'tables_SARM'), join(folder, 'tables_SARM'), { recursive: true });
    cpSync(data.sarm05, join(folder, 'SARM.nii.gz'));
    const args = [join(folder, 'SARM.nii.gz'), '-o', folder, '--name', 'SARM_in_copy'];
    expect(earbar('labels', 'export', ...args).stderr).toMatch(/key_table.csv: It is an input/);
  });

  test.each([
    ['CHARM', data.charm05],
    ['SARM', data.sarm05],
  ])('gives %s back', (family, path) => {
    const folder = scratch();
    const { written } = earbarJson('labels', 'export', path, '-o', folder, '--renumber');
    const tables = `tables_${family}`;
    const keys = readdirSync(join(data.nmt, tables)).filter((name) => name.includes('_key_'));
    expect(readdirSync(join(folder, tables))).toEqual(keys);
    for (const key of keys) {
      // CHARM repeats a row for each D99 area that was merged into it.
      const lines = new Set(readFileSync(join(data.nmt, tables, key), 'utf8').split('\n'));
      expect(readFileSync(join(folder, tables, key), 'utf8')).toBe([...lines].join('\n'));
    }
    const code = `
real, whole, *levels = [nib.load(path) for path in args]
voxels = np.asarray(real.dataobj)
result = [whole.get_data_dtype() == real.get_data_dtype(), np.array_equal(whole.affine, real.affine),
  np.array_equal(whole.dataobj, voxels),
  *[np.array_equal(level.dataobj, voxels[..., 0, n]) for n, level in enumerate(levels)]]`;
    expect(python(code, [path, ...written.slice(0, 7)])).toEqual(new Array(9).fill(true));
  });
});
