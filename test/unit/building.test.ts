import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkParameters } from '../../core/api/fields.ts';
import { solveLaplace } from '../../core/building/laplace.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { offsetAt, voxelSizeMm, type Grid } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { newVolume } from '../../core/volume.ts';
import { operationById } from '../../main/operations/index.ts';
import { anyGrid, atlasOf, centresOf, contextWith, idsFor } from '../support/grids.ts';
import { indicesOf, ORDERS, rowGrid, storedAs } from '../support/grids.ts';

const named = (name: string, grid: Grid, values: number[]) => ({
  name,
  path: name,
  value: newVolume(grid, Uint8Array.from(values)),
});

function run(id: string, atlas: Atlas, masks: Record<string, number[] | object>, given = {}) {
  const operation = operationById(`labels.${id}`);
  const inputs = Object.entries(masks).map(([name, values]) => [
    name,
    Array.isArray(values) ? named(name, atlas.grid, values) : values,
  ]);
  const { outputs, report, data } = operation.run(
    { in: atlas, ...Object.fromEntries(inputs) },
    checkParameters(operation, given),
    contextWith(),
  );
  const result: Atlas = outputs.in ?? outputs.out;
  return { ...result, ids: [...result.ids], report, data };
}

/** Rows of digits as an axial slice of 1 mm voxels, right of the midline unless it starts left of it. */
function drawn(rows: string, firstMm = 1) {
  const lines = rows.trim().split(/\s+/);
  const grid = storedAs(ORDERS[0], [lines[0].length, lines.length, 1], [1, 1, 1], [firstMm, 0, 0]);
  const cells = [...lines.join('')];
  const atlas = atlasOf(
    grid,
    cells.map((cell) => Number(cell) || 0),
  );
  return { atlas, ids: [...atlas.ids], mask: cells.map((cell) => +(cell !== '.')) };
}

const ONE_SIDE = { midline: -100 };

describe('filling a mask', () => {
  test('gives the nearest label by Manhattan millimetres, and the lowest in a tie', async () => {
    const cases = anyGrid(2, 6)
      .filter(({ affine }) => affine.slice(0, 11).filter(Boolean).length === 3)
      .chain((grid) =>
        fc.tuple(
          fc.constant(grid),
          idsFor(grid, [0, 0, 0, 0, 0, 0, 3, 300, 70000]),
          idsFor(grid, [0, 1, 1]),
        ),
      );
    await fc.assert(
      fc.property(cases, ([grid, ids, mask]) => {
        const [voxels, size] = [indicesOf(grid), voxelSizeMm(grid)];
        const seeds = [...ids.keys()].filter((at) => ids[at] && mask[at]);
        fc.pre(seeds.length > 0);
        const apart = (a: number, b: number) =>
          Math.round(
            1000 * size.reduce((sum, mm, n) => sum + mm * Math.abs(voxels[a][n] - voxels[b][n]), 0),
          );
        const expected = mask.map(
          (inside, at) =>
            inside &&
            ids[seeds.toSorted((a, b) => apart(a, at) - apart(b, at) || ids[a] - ids[b])[0]],
        );
        expect(run('fill', atlasOf(grid, ids), { mask }, ONE_SIDE).ids).toEqual(expected);
      }),
    );
  });

  test('stays within a hemisphere, and leaves one that was not drawn', () => {
    const both = drawn('000102000', -4.5);
    expect(run('fill', both.atlas, { mask: both.mask }).ids.join('')).toBe('111112222');
    const far = drawn('1000002', -4.5);
    expect(run('fill', far.atlas, { mask: far.mask }).ids.join('')).toBe('1111122');
    const one = drawn('0110000', -3.5);
    const { ids, report } = run('fill', one.atlas, { mask: one.mask });
    expect(ids.join('')).toBe('1111000');
    expect(report.warnings.join()).toContain('right hemisphere has next to no labels');
  });

  test('honours the choice of labels, locks and the paint-over rule', () => {
    const { atlas } = drawn('3100002');
    const fill = (given: object) =>
      run('fill', atlas, { mask: [0, 1, 1, 1, 1, 1, 1] }, given).ids.join('');
    expect(fill({})).toBe('0111222');
    expect(fill({ labels: [1] })).toBe('3111112');
    expect(fill({ protect: [2, 3] })).toBe('3111002');
    expect(fill({ over: '2' })).toBe('0100002');
  });

  test('takes classes from a segmentation, and names a label that vanishes', () => {
    const { atlas } = drawn('3102');
    const { ids, report } = run('mask', atlas, { mask: [4, 2, 2, 5] }, { maskIds: [2, 5] });
    expect(ids).toEqual([0, 1, 0, 2]);
    expect(report.harmed).toEqual([{ id: 3, text: 'Label 3 (3) vanishes' }]);
    expect(run('mask', atlas, { mask: [4, 2, 2, 5] }).report.warnings[0]).toContain('give the ids');
    expect(() => run('mask', atlas, { mask: [4, 2, 2, 5] }, { maskIds: [7] })).toThrow(
      'mask: It has no voxel with the value 7',
    );
  });

  test('resamples a mask on another grid only when asked', () => {
    const { atlas } = drawn('1111');
    const mask = named('grey.nii', rowGrid(3, 3), [1, 1, 1]);
    expect(() => run('mask', atlas, { mask })).toThrow('grey.nii lies on another grid');
    expect(run('mask', atlas, { mask }, { resample: true }).ids).toEqual([0, 0, 1, 1]);
  });
});

describe('regrowing in the sheet', () => {
  const SULCUS = '0000022 .....00 .....00 1000000';

  test('goes round a sulcus that the Manhattan fill crosses', () => {
    const { atlas, mask } = drawn(SULCUS);
    expect(run('fill', atlas, { mask }).ids.slice(0, 7).join('')).toBe('1122222');
    expect(run('regrow', atlas, { mask }).ids).toEqual(
      drawn('2222222 .....22 .....22 1111122').ids,
    );
  });

  test('does not slip between banks that meet at an edge', () => {
    const { atlas, mask, ids } = drawn('11.. ..00');
    const result = run('regrow', atlas, { mask });
    expect(result.ids).toEqual(ids);
    expect(result.report.lines).toContain('No label reaches 2 voxels of the mask.');
  });

  test("CHARM's refinement takes a label off the far bank", () => {
    const { mask } = drawn(SULCUS);
    const { atlas } = drawn('1100222 1100000 1100000 1111000');
    expect(run('refine', atlas, { mask }).ids).toEqual(
      drawn('2222222 .....22 .....22 1111111').ids,
    );
  });
});

describe('the radial vote', () => {
  const [INNER, OUTER] = [4, 6.5];
  const shell = (grid: Grid) => {
    const centres = centresOf(grid);
    const radii = centres.map((point) => Math.hypot(...point));
    const white = radii.map((r) => +(r < INNER));
    return { centres, radii, white, mask: radii.map((r) => +(r >= INNER && r < OUTER)) };
  };
  const upright = storedAs(ORDERS[29], [48, 36, 58], [0.3, 0.4, 0.25], [-7.05, -7, -7.125]);
  const [c, s, m] = [Math.cos(0.5), Math.sin(0.5), upright.affine];
  const turned = m.map((v, n) => [c * v - s * m[n + 1], c * v + s * m[n - 1], v, v][n % 4]);
  const oblique = { ...upright, affine: turned };

  test('the potential in a spherical shell goes as one over the radius', () => {
    const { radii, mask, white } = shell(oblique);
    const { offsets, values } = solveLaplace(
      oblique,
      Uint8Array.from(mask),
      Uint8Array.from(white),
    );
    const exact = (r: number) => (2 * (1 / INNER - 1 / r)) / (1 / INNER - 1 / OUTER) - 1;
    const errors = [...offsets].map((at, n) => Math.abs(values[n] - exact(radii[at])));
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.03);
  });

  test.each([upright, oblique])('stands a leaning border upright, and drops a layer', (grid) => {
    const { centres, radii, white, mask } = shell(grid);
    const labelled = (idAt: (point: Vec3, r: number) => number) =>
      mask.map((inside, at) => inside && idAt(centres[at], radii[at]));
    const truth = labelled(([, , z]) => (z > 0 ? 1 : 2));
    const ids = labelled(([, , z], r) => (z > 4 && r > 5.9 ? 3 : z > r - 5.25 ? 1 : 2));
    const wrong = (all: number[]) => all.filter((id, at) => id !== truth[at]).length;
    const result = run('radial', atlasOf(grid, ids), { mask, white }, ONE_SIDE);
    expect(result.ids).not.toContain(3);
    expect(wrong(result.ids)).toBeLessThan(wrong(ids) / 8);
    expect(result.ids.map((id) => +!!id)).toEqual(mask);
  });

  test('leaves cortex that no white matter lines, and says so', () => {
    const { atlas, mask, ids } = drawn('..121.');
    const result = run('radial', atlas, { mask, white: [1, 0, 0, 0, 0, 0] });
    expect(result.ids).toEqual(ids);
    expect(result.report.warnings[0]).toContain('Only 0%');
    const lined = run('radial', atlas, { mask, white: [1, 1, 0, 0, 0, 0] });
    expect(lined.ids.join('')).toBe('001110');
  });
});

describe('islands', () => {
  const prune = (rows: string, given = {}, firstMm = 1) =>
    run('prune', drawn(rows, firstMm).atlas, {}, given).ids.join('');

  test('go to their neighbours below a quarter of their parent, and not at it', () => {
    expect(prune('11111222122')).toBe('11111222222');
    expect(prune('1111222122')).toBe('1111222122');
    expect(prune('1111222122', { share: 100 })).toBe('1111222222');
    expect(prune('11111222122', { protect: [1] })).toBe('11111222122');
    expect(prune('11111222122', { protect: [2] })).toBe('11111222122');
  });

  test('are judged in each hemisphere, even where a label spans the midline', () => {
    expect(prune('11111222122', {}, -6.5)).toBe('11111222122');
    expect(prune('11111122211111', {}, -4.5)).toBe('11111222211111');
  });
});

describe('small regions', () => {
  const absorb = (atlas: Atlas, given = {}) => run('absorb', atlas, {}, { below: 3, ...given });

  test('join the neighbour with the widest border, or else a sibling', () => {
    const { atlas, ids } = drawn('1112333 1113333');
    expect(absorb(atlas).ids).toEqual(drawn('1113333 1113333').ids);
    const kin = [{ id: 9 }, ...[1, 2].map((id) => ({ id, parent: 9, level: 2 }))];
    const result = absorb(atlasOf(atlas.grid, ids, kin));
    expect(result.ids).toEqual(drawn('1111333 1113333').ids);
    expect(result.report.harmed).toEqual([
      { id: 2, text: 'Label 2 (2) joins Label 1 on the right' },
    ]);
    expect(absorb(atlas, { protect: [3] }).ids).toEqual(drawn('1111333 1113333').ids);
  });

  test('are measured in each hemisphere, smallest first, and stay if they are alone', () => {
    expect(absorb(drawn('1112222111', -4.5).atlas).ids.join('')).toBe('1111111111');
    expect(absorb(drawn('4556660').atlas).ids.join('')).toBe('5556660');
    const { ids, report } = absorb(drawn('11102').atlas);
    expect(ids.join('')).toBe('11102');
    expect(report.warnings[0]).toContain('no neighbour to join: Label 2 (2) on the right');
  });
});

test('the recipe gives the same atlas in every voxel order', async () => {
  const gridIn = (order: (typeof ORDERS)[0]) =>
    storedAs(order, [8, 5, 4], [0.5, 0.75, 1], [-1.75, 0, 0]);
  const plain = gridIn(ORDERS[0]);
  const cases = [idsFor(plain, [0, 0, 1, 2, 3]), idsFor(plain, [0, 1, 1, 1])] as const;
  const fills = fc.constantFrom('nearest', 'regrow');
  await fc.assert(
    fc.property(...cases, fc.constantFrom(...ORDERS), fills, (ids, mask, order, fill) => {
      fc.pre(ids.some(Boolean) && mask.some(Boolean));
      const grid = gridIn(order);
      const moved = (values: number[]) => centresOf(grid).map((at) => values[offsetAt(plain, at)]);
      const given = { fill, below: 4 };
      const expected = run('build', atlasOf(plain, ids), { mask }, given).ids;
      const other = run('build', atlasOf(grid, moved(ids)), { mask: moved(mask) }, given);
      expect(other.ids).toEqual(moved(expected));
    }),
  );
});
