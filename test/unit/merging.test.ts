import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyPatch } from '../../core/labels/patch.ts';
import { newLabel } from '../../core/labels/table.ts';
import { settleLayer, weighLayers } from '../../core/merging/layer.ts';

const LENGTH = 14;
const NONE = new Set<number>();

const labelsOf = (ids: number[], labels = [1, 2, 3, 4].map((id) => newLabel(id))) => ({
  ids: Uint8Array.from(ids),
  table: { levels: 3, labels },
});

function merged(base, mine, theirs, pick, locked = NONE) {
  const merge = weighLayers(1, base, mine, theirs);
  const choices = Object.fromEntries(merge.items.map((item, n) => [item.key, pick(item, n)]));
  const { patch, table, notes } = settleLayer(merge, choices, locked);
  return { ids: [...applyPatch(mine.ids.slice(), patch)], table, notes, items: merge.items };
}

const voxels = (most: number, least = 0) =>
  fc.array(fc.integer({ min: least, max: most }), { minLength: LENGTH, maxLength: LENGTH });
/** A base and two copies, in which about half of the voxels are edited. */
const copies = fc
  .tuple(voxels(4), voxels(4, -5), voxels(4, -5))
  .map(([base, ...edits]) => [
    base,
    ...edits.map((e) => e.map((id, n) => (id < 0 ? base[n] : id))),
  ]);
const picks = fc.array(fc.nat(5), { minLength: 40, maxLength: 40 });

test('with both edits kept, each voxel is that of the copy that changed it', async () => {
  await fc.assert(
    fc.property(copies, fc.constantFrom('mine', 'theirs'), ([base, mine, theirs], claims) => {
      const pick = ({ kind, conflict }) =>
        kind === 'claim' ? claims : conflict ? 'both' : undefined;
      const expected = base.map((was, n) => {
        if (mine[n] === was || theirs[n] === was) return mine[n] + theirs[n] - was;
        // A label outweighs an erasure, since both have taken the voxel from its old structure.
        return claims === 'mine' ? mine[n] || theirs[n] : theirs[n] || mine[n];
      });
      expect(merged(labelsOf(base), labelsOf(mine), labelsOf(theirs), pick).ids).toEqual(expected);
    }),
  );
});

test('a copy that alone was edited is the result, without a conflict', async () => {
  await fc.assert(
    fc.property(copies, ([base, edited]) => {
      const [old, fresh] = [labelsOf(base), labelsOf(edited)];
      const taken = merged(old, old, fresh, () => undefined);
      expect([taken.ids, taken.items.filter(({ conflict }) => conflict)]).toEqual([edited, []]);
      expect(merged(old, fresh, old, () => undefined)).toMatchObject({ ids: edited, items: [] });
    }),
  );
});

test('without a common past, every difference is a conflict, and one side can be had whole', async () => {
  await fc.assert(
    fc.property(copies, ([, mine, theirs]) => {
      const answered = (choice) => merged(null, labelsOf(mine), labelsOf(theirs), () => choice).ids;
      expect([undefined, 'mine', 'theirs'].map(answered)).toEqual([mine, mine, theirs]);
    }),
  );
});

test('whatever is chosen, locks hold, no voxel lacks its label, and the hierarchy is sound', async () => {
  const places = fc.array(fc.integer({ min: -2, max: 11 }), { minLength: 4, maxLength: 4 });
  /** A negative place removes the label. Any other gives it a level, and a parent if that fits. */
  const arranged = (ids: number[], place: number[]) => {
    const level = (id: number) => (place[id - 1] < 0 ? Infinity : 1 + (place[id - 1] % 3));
    const labels = [1, 2, 3, 4]
      .filter((id) => level(id) < Infinity)
      .map((id) => {
        const parent = 1 + (place[id - 1] % 4);
        return newLabel(id, {
          name: `S${id}`,
          level: level(id),
          parent: level(parent) < level(id) ? parent : 0,
        });
      });
    return labelsOf(
      ids.map((id) => (id && level(id) < Infinity ? id : 0)),
      labels,
    );
  };
  await fc.assert(
    fc.property(copies, fc.tuple(places, places, places), picks, (all, placed, choices) => {
      const [base, mine, theirs] = all.map((ids, n) => arranged(ids, placed[n]));
      const pick = ({ options }, n) => options[choices[n] % options.length];
      const { ids, table } = merged(base, mine, theirs, pick, new Set([2]));
      const labelOf = (id, { labels } = table) => labels.find((label) => label.id === id);
      expect(ids.map((id) => id === 2)).toEqual([...mine.ids].map((id) => id === 2));
      expect(labelOf(2)).toEqual(labelOf(2, mine.table));
      expect(ids.filter((id) => id && !labelOf(id))).toEqual([]);
      const unsound = ({ parent, level }) => parent && !(labelOf(parent)?.level < level);
      expect(table.labels.filter(unsound)).toEqual([]);
    }),
    { numRuns: 400 },
  );
});

test('a rename on one side is proposed, differing ones are chosen, and a removal meets an edit', () => {
  const named = (ids: number[], ...names: string[]) =>
    labelsOf(
      ids,
      names.map((name, n) => newLabel(n + 1, { name })),
    );
  const sides = [
    named([1, 2, 3, 0], 'a', 'b', 'c'),
    named([1, 2, 3, 3], 'a', 'mine', 'c'),
    named([1, 2, 0, 0], 'A', 'theirs'),
  ] as const;
  const open = merged(...sides, () => undefined);
  expect(open.items.map(({ key, conflict }) => [key, conflict])).toEqual([
    ['1:structure:3', true],
    ['1:name:1', false],
    ['1:name:2', true],
  ]);
  expect(open.table.labels.map(({ name }) => name)).toEqual(['A', 'mine', 'c']);
  const { ids, table } = merged(...sides, () => 'theirs');
  expect([ids, table.labels]).toEqual([[1, 2, 0, 0], sides[2].table.labels]);
});

test('what a kept structure withholds from a taken one is said', () => {
  const sides = [
    [1, 1, 0, 0],
    [1, 1, 0, 1],
    [1, 2, 2, 0],
  ].map((ids) => labelsOf(ids));
  const { ids, notes } = merged(sides[0], sides[1], sides[2], ({ conflict }) =>
    conflict ? 'mine' : undefined,
  );
  expect(ids).toEqual([1, 1, 2, 1]);
  expect(notes).toEqual([expect.stringContaining('Label 2 is taken but for 1 voxel')]);
});
