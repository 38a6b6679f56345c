import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Grid } from '../../core/geometry/grid.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { OPERATIONS } from '../../main/operations/index.ts';
import { layerInputs } from '../../main/operations/operation.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { atlasOf, ORDERS, rowGrid, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData, templates } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';

const ROW = rowGrid(6, -2.5);
const REVERSED = storedAs(ORDERS[1], [6, 1, 1], [1, 1, 1], [-2.5, 0, 0]);

function study() {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  const labels = async (name: string, ids: number[], grid: Grid = ROW, first = '=SUM(A1)') => {
    await writeAtlas(at(name), atlasOf(grid, ids, [{ id: 1, name: first }]), false);
    return at(name);
  };
  return { at, labels };
}

test('every operation on labels that takes a second volume can be asked to resample it', () => {
  const silent = OPERATIONS.filter((operation) => {
    const volumes = layerInputs(operation).filter(({ kind }) => kind !== 'space');
    const combines = volumes.length > 1 || volumes.some(({ count }) => count === 'many');
    return (
      operation.id.startsWith('labels.') && combines && !('resample' in operation.parameters.shape)
    );
  });
  // Aligning is how volumes come onto one grid, and fitting is onto the cortex's, which it reports.
  expect(silent.map(({ id }) => id).sort()).toEqual(['labels.align', 'labels.fit-cortex']);
});

test('compare prints a list even when it writes files, and takes any voxel order', async () => {
  const { at, labels } = study();
  const a = await labels('a.nii', [1, 1, 1, 0, 2, 0]);
  const b = await labels('b.nii', [0, 1, 1, 1, 0, 0].reverse(), REVERSED);
  expect(
    earbarJson('labels', 'compare', a, b, '--csv', at('t.csv'), '--difference', at('d.nii')),
  ).toMatchObject([
    { id: 1, dice: 2 / 3, jaccard: 0.5, hausdorffMm: 1, farthestAt: [-2.5, 0, 0] },
    { id: 2, dice: 0, hausdorffMm: null, volumeBMm3: 0 },
  ]);
  expect(readFileSync(at('t.csv'), 'utf8').split('\n').slice(1)).toEqual([
    "1,'=SUM(A1),0.6666666667,0.5,1,1,0.3333333333,3,3",
    '2,Label 2,0,0,,,,1,0',
    '',
  ]);
  expect(earbarJson('labels', 'stats', at('d.nii'))).toMatchObject([
    { name: 'Only in A', voxels: 2 },
    { name: 'Only in B', centroid: [0.5, 0, 0] },
  ]);
  expect(earbar('labels', 'compare', a, b, '--csv', b).stderr).toMatch(/never overwrites/);
});

test('another grid is refused until --resample, and what does not match is said', async () => {
  const { at, labels } = study();
  const a = await labels('a.nii', [1, 1, 1, 0, 0, 0]);
  const wide = await labels('wide.nii', [1, 1, 1, 1, 0, 0, 0], rowGrid(7, -3.5), 'Other');
  for (const args of [
    ['compare', a, wide],
    ['fuse', a, wide, '-o', at('f.nii')],
    ['stats', a, '--image', wide],
  ]) {
    const { status, stderr } = earbar('labels', ...args);
    expect(status).toBe(1);
    expect(stderr).toMatch(/wide\.nii lies on another grid \(7×1×1.*--resample/s);
    expect(earbar('labels', ...args, '--resample', '--json').stderr).toMatch(/It was resampled/);
  }
  const { stdout, stderr } = earbar('labels', 'compare', a, wide, '--resample', '--json');
  expect(JSON.parse(stdout)).toMatchObject([{ dice: 1, hausdorffMm: 0 }]);
  expect(stderr).toMatch(/may cut off 1 label.*another name for 1 id/s);
  const far = await labels('far.nii', [1, 1], rowGrid(2, 40));
  expect(earbar('labels', 'compare', a, far, '--resample').stderr).toMatch(
    /None of the labels of .*far/,
  );
});

test.skipIf(!hasOracle)('nibabel reads the fused labels, and the maps as shares', async () => {
  const { at, labels } = study();
  const inputs = [
    await labels('a.nii', [1, 1, 1, 0, 300, 0]),
    await labels('b.nii', [1, 1, 300, 0, 300, 0]),
    await labels('c.nii', [1, 1, 300, 0, 0, 0].reverse(), REVERSED),
    await labels('d.nii', [1, 0, 0, 1, 300, 7]),
  ];
  const [fused, shares, dissent] = ['f.nii.gz', 'p.nii.gz', 'x.nii.gz'].map(at);
  const maps = ['--probability', shares, '--disagreement', dissent];
  expect(
    earbarJson('labels', 'fuse', ...inputs, '--threshold', '0.5', '-o', fused, ...maps),
  ).toMatchObject({
    contestedVoxels: 5,
    undecidedVoxels: 1,
    vanished: [7],
    maps: [1, 7, 300],
  });
  expect(
    python('result = [nib.load(p).get_fdata().squeeze().T for p in args]', [
      fused,
      shares,
      dissent,
    ]),
  ).toEqual([
    [1, 1, 0, 0, 300, 0],
    [
      [1, 0.75, 0.25, 0.25, 0, 0],
      [0, 0, 0, 0, 0, 0.25],
      [0, 0, 0.5, 0, 0.75, 0],
    ],
    [0, 0.25, 0.5, 0.25, 0.25, 0.25],
  ]);
  expect(earbar('labels', 'fuse', inputs[0], '-o', fused).stderr).toMatch(/from 2 to 255/);
});

test('stats scales an image, leaves out missing values, and keeps small numbers in its CSV', async () => {
  const { at, labels } = study();
  const atlas = await labels('a.nii', [1, 1, 1, 1, 2, 3]);
  const image = newVolume(REVERSED, Float32Array.of(1, 2, 3, NaN, 5, NaN).reverse());
  await writeVolume(at('md.nii'), { ...image, scale: { slope: 2 ** -20, intercept: 0 } });
  const { stdout, stderr } = earbar(
    'labels',
    'stats',
    atlas,
    '--image',
    at('md.nii'),
    '--csv',
    at('s.csv'),
    '--json',
  );
  expect(JSON.parse(stdout).map(({ images: [own] }) => own)).toMatchObject([
    { voxels: 3, mean: 2 ** -19, sd: 2 ** -20 },
    { voxels: 1, mean: 5 * 2 ** -20, sd: null },
    { voxels: 0, mean: null, sd: null },
  ]);
  expect(stderr).toMatch(/no value at 2 labelled voxels/);
  expect(readFileSync(at('s.csv'), 'utf8').split('\n').slice(0, 2)).toEqual([
    'Id,Name,Voxels,Volume (mm3),x (mm),y (mm),z (mm),Mean md,SD md',
    "1,'=SUM(A1),4,4,-1,0,0,0.000001907348633,9.536743164e-7",
  ]);
});

test.skipIf(!hasData || !hasOracle)("SARM's intensities agree with NumPy", () => {
  const rows = earbarJson('labels', 'stats', data.sarm05, '--level', '2', '--image', data.t1);
  const expected = python(
    `ids, t1 = np.asarray(nib.load(args[0]).dataobj[..., 0, 1]), nib.load(args[1]).get_fdata().squeeze()
result = [[t1[ids == id].mean(), t1[ids == id].std(ddof=1)] for id in np.unique(ids)[1:]]`,
    [data.sarm05, data.t1],
  );
  expect(rows.map(({ images: [{ mean, sd }] }) => [mean, sd])).toEqual(
    expected.map((pair) => pair.map((value) => expect.closeTo(value, 5))),
  );
});

test.skipIf(!hasData)('SARM differs from its mirror image in the known number of voxels', () => {
  expect(earbar('labels', 'asymmetry', data.sarm05).stdout).toContain('in 20,426 voxels');
});

test.skipIf(!hasData)('SARM is split and joined again through files, with all its levels', () => {
  const { at } = study();
  earbarJson('labels', 'split-sides', data.sarm05, '--all-levels', '-o', at('sides.nii'));
  const coarse = earbarJson('labels', 'stats', at('sides.nii'), '--level', '1');
  expect(coarse.map(({ id, centroid }) => [id > 1000, centroid[0] > 0])).toEqual(
    [false, true].flatMap((right) => Array(5).fill([right, right])),
  );
  earbarJson('labels', 'join-sides', at('sides.nii'), '--all-levels', '-o', at('whole.nii'));
  expect(earbarJson('labels', 'stats', at('whole.nii'))).toEqual(
    earbarJson('labels', 'stats', data.sarm05),
  );
});

test.skipIf(!hasData)('quality says that its mask is resampled', () => {
  const { T1, head } = templates.yerkes;
  expect(earbar('quality', head, head, '--mask', T1).stderr).toMatch(/0\.5mm.* It was resampled/);
});
