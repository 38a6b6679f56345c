import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { newVolume } from '../../core/volume.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readTemplate } from '../../main/files/templates.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';

/** Tiny volumes whose names say whether they hold labels. 64 voxels of 20 mm are too big for a brain. */
async function folderOf(names: string[], voxelMm = 20) {
  const folder = scratch();
  const grid = {
    dims: [4, 4, 4] as Vec3,
    affine: scaleAndShift([voxelMm, voxelMm, voxelMm], [0, 0, 0]),
  };
  for (const name of names) {
    const isLabels = /mask|_in_|segm|labels/.test(name);
    const values = new Float32Array(64).map((_, n) => (isLabels ? n % 3 : n * 1.37));
    await writeVolume(join(folder, `${name}.nii.gz`), newVolume(grid, values));
  }
  return folder;
}

const variant = (v: string) =>
  [v, `${v}_SS`, `${v}_brainmask`, `${v}_segmentation`, `${v}_GM_cortical_mask`, `CHARM_in_${v}`]
    .concat(`D99_atlas_in_${v}`, `supplemental_CHARM/CHARM_1_in_${v}`)
    .concat(`supplemental_masks/${v}_LR_brainmask`)
    .map((name) => `${v}/${name}`);
const PACKAGE = ['', '_05mm', '_fh'].flatMap((ending) => variant(`NMT_v2.1_asym${ending}`));

test('the package gives the variant that suits the scan, and each atlas once', async () => {
  const root = await folderOf(PACKAGE);
  const template = await readTemplate(ANY_FILE, root, 0.5);
  expect(template.name).toBe('NMT_v2.1_asym_05mm');
  expect(template.files.every((path) => path.includes('_05mm'))).toBe(true);
  expect(template.labels.map(({ name, kind, notice }) => [name, kind, notice !== ''])).toEqual([
    ['CHARM', 'atlas', false],
    ['D99', 'atlas', true],
    ['GM_cortical_mask', 'tissue', false],
    ['segmentation', 'tissue', false],
    ['LR_brainmask', 'tissue', false],
  ]);
  expect((await readTemplate(ANY_FILE, root, 0.3)).name).toBe('NMT_v2.1_asym');
  expect((await readTemplate(ANY_FILE, join(root, 'NMT_v2.1_asym_fh'))).notes).toEqual([]);
});

test('a variant borrows the T1 of its own package only, and only within the scope', async () => {
  const own = PACKAGE.filter((name) => !/^\w+\.1_asym\/\w+\.1_asym(_SS)?$/.test(name));
  const root = await folderOf([...own, ...variant('NMT_v2.0_sym_05mm')]);
  const folder = join(root, 'NMT_v2.1_asym');
  expect((await readTemplate(ANY_FILE, folder)).notes).toEqual([
    'NMT_v2.1_asym has no T1, so that of NMT_v2.1_asym_05mm is used.',
  ]);
  const scope = { roots: [folder], uploads: [] };
  await expect(readTemplate(scope, folder)).rejects.toThrow('no template image');
  await expect(readTemplate(scope, root)).rejects.toThrow('outside the folders');
});

test('a plain folder is read by its names', async () => {
  const names = ['x_T1w', 'x_T2w', 'x_mask', 'x_labels', 'x_GM_probseg', 'FA'];
  const { t2, labels, maps, notes } = await readTemplate(ANY_FILE, await folderOf(names));
  expect([t2 !== null, labels[0].name, maps[0].name]).toEqual([true, 'x_labels', 'x_GM_probseg']);
  expect(notes.join()).toContain('FA.nii.gz');
  const { brainMask } = await readTemplate(ANY_FILE, await folderOf(['average'], 1));
  expect([...brainMask.data]).toEqual([0, ...Array(63).fill(1)]);
});

test.each([
  [['a_T1w', 'b_T1w', 'mask'], 'a_T1w.nii.gz, b_T1w.nii.gz could each be the template'],
  [['one', 'two', 'mask'], 'could each be the template'],
  [['template', 'a_mask', 'b_mask'], 'could each be the brain mask'],
  [['template'], 'neither a brain mask nor a stripped brain'],
  [[], 'no template image'],
])('%j cannot be told', async (names, message) => {
  await expect(readTemplate(ANY_FILE, await folderOf(names))).rejects.toThrow(message);
});

test.skipIf(!hasData)('NMT v2 comes with its names and levels', async () => {
  const { image, labels } = await readTemplate(ANY_FILE, data.nmt);
  expect(image.grid.dims).toEqual([128, 156, 100]);
  const { table } = labels.find(({ name }) => name === 'SARM')!.atlas;
  expect([table.levels, table.labels.find(({ id }) => id === 48)?.name]).toEqual([6, 'putamen']);
});
