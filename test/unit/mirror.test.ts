import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pairsByName, parsePairs } from '../../core/labels/pairs.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { labelsMirror } from '../../main/operations/labels-mirror.ts';
import { atlasOf, centresOf, edit, idsFor, ORDERS, rowGrid, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { readAtlas } from '../support/volumes.ts';

function mirrorRow(values: number[], parameters = {}, firstMm = (1 - values.length) / 2) {
  const atlas = atlasOf(rowGrid(values.length, firstMm), values);
  const { ids, report } = edit(labelsMirror, atlas, { from: 'left', ...parameters });
  return { ids: [...ids], warnings: report.warnings.join(' ') };
}

describe('mirroring', () => {
  test('reflects about the plane in any order, off-centre, on a voxel centre or edge', async () => {
    const cases = fc
      .record({
        order: fc.constantFrom(...ORDERS),
        size: fc.constantFrom(0.25, 0.3, 1),
        halves: fc.integer({ min: 1, max: 13 }),
        midline: fc.constantFrom(0, -31.7),
        from: fc.constantFrom('left', 'right'),
      })
      .chain(({ order, size, halves, ...given }) => {
        const lowMm = [given.midline - (halves * size) / 2, 4, -9];
        const exact = storedAs(order, [8, 3, 2], [size, 0.5, 2], lowMm);
        const grid = { ...exact, affine: exact.affine.map(Math.fround) };
        return fc.tuple(fc.constant({ grid, ...given }), idsFor(grid, [0, 0, 1, 2, 70000]));
      });
    await fc.assert(
      fc.property(cases, ([{ grid, midline, from }, values]) => {
        const centres = centresOf(grid);
        const expected = centres.map(([x, y, z], n) => {
          if ((from === 'left' ? x - midline : midline - x) < 0.01) return values[n];
          const source = centres.findIndex(
            (p) => Math.hypot(p[0] + x - 2 * midline, p[1] - y, p[2] - z) < 0.01,
          );
          return [0, 2, 1][values[source]] ?? values[source] ?? 0;
        });
        const atlas = atlasOf(grid, values, [{ id: 1 }]);
        const { ids, report } = edit(labelsMirror, atlas, { from, midline, pairs: '1:2' });
        expect([...ids]).toEqual(expected);
        expect(report.warnings.join()).not.toMatch(/not symmetric/);
        expect([...atlas.ids]).toEqual(values);
      }),
      { numRuns: 300 },
    );
  });

  test('takes the nearest voxel on a grid that is not symmetric, and says so', () => {
    const { ids, warnings } = mirrorRow([1, 2, 3, 0, 0], {}, -1.9);
    expect(ids).toEqual([1, 2, 3, 2, 1]);
    expect(warnings).toMatch(/not symmetric/);
  });

  test.each([-0.9, -0.998])(
    "never gives a voxel astride the midline the far side's id (%d)",
    (firstMm) => {
      expect(mirrorRow([12, 51, 0], { pairs: '12:51' }, firstMm).ids).toEqual([12, 51, 51]);
    },
  );

  test('moves only the chosen labels, and their partners', () => {
    expect(mirrorRow([1, 2, 0, 1, 3, 0], { labels: [1] }).ids).toEqual([1, 2, 0, 0, 3, 1]);
    expect(mirrorRow([1, 2, 0, 5, 0, 0], { labels: [5], pairs: '1:5' }).ids).toEqual([
      1, 2, 0, 0, 0, 5,
    ]);
  });

  test('takes the labels below a chosen one too', () => {
    const atlas = atlasOf(
      rowGrid(4, -1.5),
      [2, 3, 0, 0],
      [{ id: 1 }, { id: 2, parent: 1, level: 2 }],
    );
    expect([...edit(labelsMirror, atlas, { from: 'left', labels: [1] }).ids]).toEqual([2, 3, 0, 2]);
  });

  test('neither shrinks nor grows a protected label', () => {
    expect(mirrorRow([1, 2, 1, 2, 0, 0], { protect: [2] }).ids).toEqual([1, 2, 1, 2, 0, 1]);
    expect(() => mirrorRow([1, 0], { protect: [9] })).toThrow('no label 9');
  });

  test('widens the array for a partner, and names it', () => {
    const atlas = atlasOf(rowGrid(2, -0.5), [7, 0], [{ id: 7, name: 'Left putamen' }]);
    const { ids, table } = edit(labelsMirror, atlas, { from: 'left', offset: 1000 });
    expect([[...ids], table.labels[1].name]).toEqual([[7, 1007], 'putamen (right)']);
  });

  test('warns of labels that leave the grid, and of those erased for facing its outside', () => {
    expect(mirrorRow([1, 1, 1, 0], {}, -2.5).warnings).toMatch(/2 voxels lies outside/);
    expect(mirrorRow([1, 1, 2, 2], {}, -0.5)).toEqual({
      ids: [1, 1, 0, 0],
      warnings: expect.stringMatching(/2 voxels on the right.*Check the midline/),
    });
  });

  test('asks first where the sides are unknown', () => {
    const atlas = atlasOf(rowGrid(2, -0.5), [1, 0]);
    Object.assign(atlas.header, { sformCode: 0, qformCode: 0 });
    expect(() => edit(labelsMirror, atlas, { from: 'left' })).toThrow('--assume-sides');
    expect([...edit(labelsMirror, atlas, { from: 'left', assumeSides: true }).ids]).toEqual([1, 1]);
  });

  test('warns where a pair lies crosswise', () => {
    expect(mirrorRow([51, 12], { pairs: '12:51' }).warnings).toMatch(/not swapped/);
  });
});

describe('pairs', () => {
  const named = (...names: string[]) =>
    pairsByName(
      atlasOf(
        rowGrid(1, 0),
        [0],
        names.map((name, n) => ({ id: n + 1, name })),
      ).table,
    );

  test.each([
    ['PUTAMEN_LEFT', 'PUTAMEN_RIGHT'],
    ['Left-Putamen', 'Right-Putamen'],
    ['ctx-lh-insula', 'ctx-rh-insula'],
    ['LeftPutamen', 'RightPutamen'],
    ['leftPutamen', 'rightPutamen'],
    ['Putamen (L)', 'Putamen (R)'],
    ['L area R', 'R area R'],
    ['area R_L', 'area R_R'],
  ])('%s goes with %s', (left, right) => {
    expect(named(right, left)).toEqual([[2, 1]]);
  });

  test('names that leave doubt are not paired', () => {
    expect(named('cleft', 'cright', 'Left a', 'a left', 'Right a', 'Left b', 'Right c')).toEqual(
      [],
    );
  });

  test('typed pairs are checked', () => {
    expect(parsePairs('12 : 51, 11:50')).toEqual([
      [12, 51],
      [11, 50],
    ]);
    for (const text of ['12', '0:1', '1:2,2:3']) expect(() => parsePairs(text)).toThrow(/pair/);
  });
});

describe.skipIf(!hasData || !hasOracle)('real atlases whose ids differ by side', () => {
  async function wrongVoxels(
    source: string,
    parameters: { from: string; offset?: number },
    partner: string,
  ) {
    const result = edit(labelsMirror, (await readAtlas(source)).atlas, parameters);
    const out = join(scratch(), 'out.nii');
    await writeAtlas(out, result, false);
    const wrong = python(
      `image = nib.load(args['source'])
ids, saved = (np.asarray(i.dataobj).astype(int) for i in (image, nib.load(args['out'])))
x = image.affine[0, 0] * np.arange(len(ids)) + image.affine[0, 3]
partner = np.array([${partner} for n in range(ids.max() + 1)])
expected = ids.copy()
for i in np.flatnonzero(x > 0 if args['from'] == 'left' else x < 0):
    expected[i] = partner[ids[x == -x[i]]].sum(0)
result = (saved != expected).sum()`,
      { source, out, ...parameters },
    );
    return { wrong, ...result };
  }

  test('Yerkes19 is paired by name', async () => {
    const freeSurfer = '{8: 47, 10: 49, 11: 50, 12: 51, 13: 52, 17: 53, 18: 54, 26: 58, 28: 60}';
    const partner = `next((l + r - n for l, r in ${freeSurfer}.items() if n in (l, r)), n)`;
    const { wrong, report } = await wrongVoxels(data.yerkes, { from: 'left' }, partner);
    expect([wrong, report.warnings, report.table?.rows.length]).toEqual([0, [], 9]);
    expect(report.table?.rows).toContainEqual(['12 PUTAMEN_LEFT', '51 PUTAMEN_RIGHT']);
  });

  test.each(['left', 'right'])(
    'INIA19 is paired by an offset of 1000, from the %s',
    async (from) => {
      const partner = 'n and (n + 1000 if n < 1000 else n - 1000)';
      expect((await wrongVoxels(data.inia, { from, offset: 1000 }, partner)).wrong).toBe(0);
    },
  );

  test('INIA19 without the rule keeps its ids, and the rule is suggested', async () => {
    const { wrong, report } = await wrongVoxels(data.inia, { from: 'left' }, 'n');
    expect(wrong).toBe(0);
    expect(report.warnings.join()).toMatch(/right = left \+ 1000/);
  });
});
