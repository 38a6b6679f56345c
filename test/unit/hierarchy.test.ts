import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { atlasAtLevel, atlasFromVolume, volumeFromAtlas } from '../../core/formats/atlas.ts';
import { idsAtLevel, lineage, withDescendants } from '../../core/labels/hierarchy.ts';
import { labelsById, newLabel } from '../../core/labels/table.ts';
import { newVolume } from '../../core/volume.ts';
import { rowGrid } from '../support/grids.ts';

function fromLevels(levels: number[][]) {
  const volume = newVolume(rowGrid(levels[0].length, 0), Uint32Array.from(levels.flat()));
  volume.header.extraDims = [1, levels.length];
  return atlasFromVolume(volume).atlas;
}

test('nested levels are derived from the finest, and written as they came', async () => {
  // A digit picks a child, and 0 ends the branch. Coarser ids are larger, so they need more bits.
  const voxels = fc.array(fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }), { minLength: 1 });
  const idOf = (digits: number[]) => {
    const branch = digits.join('').replace(/0.*/, '');
    return branch ? Number(branch) * [70000, 100, 1][branch.length - 1] : 0;
  };
  await fc.assert(
    fc.property(voxels, (paths) => {
      const levels = [1, 2, 3].map((depth) => paths.map((path) => idOf(path.slice(0, depth))));
      const atlas = fromLevels(levels);
      expect(atlas.storedLevels).toBeUndefined();
      expect([...volumeFromAtlas(atlas, true).data]).toEqual(levels.flat());
      const reread = atlasFromVolume(volumeFromAtlas(atlas, false)).atlas;
      expect([1, 2, 3].map((level) => [...atlasAtLevel(reread, level).ids])).toEqual(levels);
    }),
  );
});

test.each([
  ['a child has two parents', [1, 2], [3, 3]],
  ['a coarse voxel is empty below', [1, 1], [3, 0]],
  ['a fine voxel is empty above', [1, 0], [3, 4]],
  ['each level numbers from 1', [1, 1, 2], [1, 2, 3]],
])('levels are kept as stored where %s', (_, ...levels) => {
  const atlas = fromLevels(levels);
  expect([1, 2].map((level) => [...idsAtLevel(atlas, level)])).toEqual(levels);
});

test('an edit of the finest level shows in the coarser ones', () => {
  const atlas = fromLevels([
    [1, 1, 4],
    [2, 3, 4],
  ]);
  atlas.ids.set([4, 0, 3]);
  expect([...idsAtLevel(atlas, 1)]).toEqual([4, 0, 1]);
  expect(withDescendants(atlas.table, [1])).toEqual(new Set([1, 2, 3]));
  expect(() => atlasAtLevel(atlas, 3)).toThrow('Choose from 1 to 2');
});

test('a table whose parents form a ring still gives a lineage', () => {
  const labels = [newLabel(1, { parent: 2 }), newLabel(2, { parent: 1, level: 2 })];
  expect(lineage(labelsById({ levels: 2, labels }), 2).map(({ id }) => id)).toEqual([1, 2]);
});
