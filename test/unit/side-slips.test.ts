import { expect, test } from 'vitest';
import { checkParameters } from '../../core/api/fields.ts';
import { operationById } from '../../main/operations/index.ts';
import { labelsFix } from '../../main/operations/structuring/check.ts';
import { contextWith, edit, ORDERS, storedAs } from '../support/grids.ts';
import { drawn, use } from '../support/tools.ts';

const gridFrom = (leftMm: number) =>
  storedAs(ORDERS[9], [20, 6, 4], [1, 1, 1], [leftMm, -2.5, -1.5]);
const grid = gridFrom(-9.5);
const NAMES = ['Left putamen', 'Right putamen', 'Left pallidum', 'Right pallidum'].map(
  (name, n) => ({ id: n + 1, name }),
);
const nuclei = (left: number, right: number) =>
  drawn(grid, ([x]) => (Math.abs(Math.abs(x) - 5) < 2 ? (x < 0 ? left : right) : 0), NAMES);

test.each(['islands', 'interpolate', 'prune', 'split-sides', 'asymmetry', 'check', 'mirror'])(
  'labels %s doubts a midline in the corner, and not one in the middle',
  async (name) => {
    const operation = operationById(`labels.${name}`);
    const atlas = drawn(gridFrom(0), ([x]) => Math.abs(Math.abs(x - 9.5) - 5) < 2);
    const warnings = async (midline) => {
      const parameters = checkParameters(operation, {
        midline,
        ...(name === 'mirror' && { from: 'right' }),
      });
      return (
        await operation.run({ in: atlas, atlas }, parameters, contextWith())
      ).report.warnings.join();
    };
    expect(await warnings(0)).toContain("the volume's middle is at x = 9.5 mm");
    expect(await warnings(9.5)).not.toContain('middle');
  },
);

test('keeping the largest piece names a large one that goes', () => {
  const { report } = use(
    'islands',
    drawn(grid, ([x]) => x > 1 && Math.abs(x - 5) > 1),
    {},
  );
  expect(report.warnings).toEqual(['Label 1 loses a large piece, of 72 mm³.']);
});

test('the check finds swapped sides, and its fix swaps them back', () => {
  const { ids, data } = edit(labelsFix, nuclei(2, 1), { finding: ['sides'] });
  expect([data.findings, ids]).toEqual([['sides:1', 'sides:2'], nuclei(1, 2).ids]);
  expect(edit(labelsFix, nuclei(1, 2), { finding: ['sides'] }).data.findings).toEqual([]);
});

test('drawing on the side opposite to the name is remarked on, as is an unknown id', () => {
  const warnings = (label, x) =>
    use('paint', nuclei(1, 2), { label, points: [[x, 0, 0]] }).report.warnings;
  expect(warnings(3, 5)).toEqual(["This puts Left pallidum on the animal's right."]);
  expect(warnings(3, -5)).toEqual([]);
  expect(warnings(9, -5)).toEqual(['There was no label 9, so it is added.']);
});

test("live mirroring does not paint over a locked label's partner", () => {
  const values = { label: 1, points: [[-5, 0, 0]], diameter: 3, mirror: true, protect: [3] };
  expect(use('paint', nuclei(3, 4), values).ids).toEqual(nuclei(3, 4).ids);
});

test('a split gives the slice that holds its point to the anterior half', () => {
  for (const y of [0.1, 0.5, 0.9]) {
    const { ids } = use(
      'split',
      drawn(grid, () => 1),
      { label: 1, at: [0, y, 0], into: 'siblings' },
    );
    expect(ids).toEqual(drawn(grid, (mm) => (mm[1] > 0 ? 1 : 2)).ids);
  }
});

test('a copy beyond the volume says so', () => {
  const { report } = use('copy-slice', nuclei(1, 2), {
    at: [0, 0, 0],
    plane: 'coronal',
    steps: 200,
  });
  expect(report.warnings).toEqual(['The slice to copy to lies outside the volume.']);
});
