import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { D99_NOTICE } from '../../core/library/known.ts';
import { TEMPLATE_MANIFEST, writeTemplateManifest } from '../../core/library/manifest.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { findLayout } from '../../main/files/template-layout.ts';
import { readTemplate } from '../../main/files/templates.ts';
import { addToLibrary } from '../../main/library/adding.ts';
import { readNamedTemplate } from '../../main/library/finding.ts';
import { libraryFolder } from '../../main/library/folders.ts';
import { listingOfLayout } from '../../main/library/listing.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { gridAround, writeBall, writeSampled } from '../support/library.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';

/** Recognition goes by names alone, so the files are empty. */
async function recognised(names: string[]) {
  const folder = scratch();
  for (const name of names) {
    const path = join(folder, /\.(gii|txt|fcsv)$/.test(name) ? name : `${name}.nii.gz`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '');
  }
  return listingOfLayout(folder, await findLayout(ANY_FILE, folder));
}

test.each([
  [
    'NMT_v1',
    'anterior commissure',
    {
      'NMT_v1.2/NMT': 't1',
      'NMT_v1.2/NMT_SS': 'brain',
      'NMT_v1.2/masks/anatomical_masks/NMT_brainmask': 'mask',
      'NMT_v1.2/masks/probabilisitic_segmentation_masks/NMT_segmentation_GM': 'grey',
      'NMT_v1.2/masks/probabilisitic_segmentation_masks/NMT_brainmask_prob': null,
      'NMT_v1.2/atlases/D99_atlas/D99_atlas_1.2a_al2NMT': 'atlas',
      'NMT_v1.2/surfaces/lh.WM.gii': 'surface',
    },
  ],
  [
    'NMT_v2.1_asym',
    'Ear-bar zero',
    {
      'NMT_v2.1_asym/NMT_v2.1_asym_05mm/NMT_v2.1_asym_05mm': 't1',
      'NMT_v2.1_asym/NMT_v2.1_asym_05mm/NMT_v2.1_asym_05mm_segmentation': 'tissue',
      'NMT_v2.1_asym/NMT_v2.1_asym_05mm/SARM_in_NMT_v2.1_asym_05mm': 'atlas',
      'NMT_v2.1_asym/NMT_v2.1_asym/NMT_v2.1_asym': null,
    },
  ],
  ['D99', 'anterior commissure', { D99_template: 'brain', 'D99_atlas_v2.0': 'atlas' }],
  [
    'MEBRAINS',
    'anterior commissure',
    { 'v/MEBRAINS_T1': 't1', 'v/MEBRAINS_T1_masked': 'brain', 's/lh.MEBRAINS.pial.gii': 'surface' },
  ],
  [
    'Yerkes19',
    'anterior commissure',
    {
      'MacaqueYerkes19_T1w_0.5mm': 't1',
      'MacaqueYerkes19_T1w_1.0mm': null,
      'MacaqueYerkes19_T1w_0.5mm_brain_mask': 'mask',
      'MacaqueYerkes19_T1w_1.0mm_brain_mask': null,
      MNI152_T1_1mm: null,
      MNI152_labels: null,
    },
  ],
  [
    'INIA19',
    'anterior commissure',
    { 'inia19-t1-brain': 'brain', 'inia19-prob_0': 'csf', 'inia19-prob_2': 'white', ours: 'other' },
  ],
  [
    '112RM-SL',
    'Ear-bar zero',
    { '112RM-SL_T1': 'brain', '112RM-SL_T2': 't2', 'gm_priors_ohsu+uw': 'grey' },
  ],
  [null, 'unknown', { template: 't1', D99_template: 'other' }],
])('%s is known by its names', async (name, origin, roles) => {
  const listing = await recognised(Object.keys(roles));
  expect([listing.published, listing.origin]).toEqual([name, expect.stringContaining(origin)]);
  const found = listing.files.map(({ file, role }) => [file.replace('.nii.gz', ''), role]);
  expect(found.sort()).toEqual(
    Object.entries(roles)
      .filter(([, role]) => role)
      .sort(),
  );
  expect(listing.terms.includes(D99_NOTICE)).toBe(Object.keys(roles).join().includes('D99'));
});

test('two published templates in one folder are not guessed between', async () => {
  await expect(recognised(['a/NMT', 'b/D99_template'])).rejects.toThrow('several templates');
});

test("a folder's manifest gives its roles, priors and classes, and stays within it", async () => {
  const folder = await writeBall(scratch(), [0, 0, 0], ['one', 'two']);
  await writeSampled(join(folder, 'three.nii'), gridAround([0, 0, 0], 4), () => 1);
  const state = (files) =>
    writeFileSync(join(folder, TEMPLATE_MANIFEST), writeTemplateManifest({ name: 'Ours', files }));
  const brain = { role: 'brain', file: 'one.nii' };
  state([
    brain,
    { role: 'tissue', file: 'two.nii', name: '../tissue', classes: { grey: [7] } },
    { role: 'white', file: 'three.nii' },
  ]);
  expect(await readTemplate(ANY_FILE, folder)).toMatchObject({
    name: 'Ours',
    labels: [{ name: '_tissue', kind: 'tissue', classes: { grey: [7] } }],
    maps: [{ name: 'three', tissue: 'white' }],
  });
  for (const [files, message] of [
    [[{ role: 'brain', file: '../one.nii' }], 'outside its folder'],
    [[brain, { role: 'brian', file: 'two.nii' }], 'files.1.role'],
    [[brain, { ...brain, file: 'two.nii' }], 'each have the role'],
    [[], 'names no T1'],
  ] as const) {
    state(files);
    await expect(readTemplate(ANY_FILE, folder)).rejects.toThrow(message);
  }
});

test('an archive goes through the form, opens, moves with the library, and is deleted with its entry', async () => {
  const { at, call, folder } = newSession();
  await writeBall(at('pack/Größe 1'), [0, 0, 0], ['one', 'two']);
  writeFileSync(at('pack/Größe 1/names.csv'), 'id,name\n7,Cube\n');
  execFileSync('tar', ['czf', at('lab.tgz'), '-C', at('pack'), '.']);
  const { survey } = await call('addToLibrary', { path: at('lab.tgz') });
  expect(survey).toMatchObject({ name: 'lab', volumes: ['Größe 1/one.nii', 'Größe 1/two.nii'] });
  const add = (files) =>
    call('addToLibrary', { path: at('lab.tgz'), description: { terms: 'Ask us', files } });
  const brain = { role: 'brain', file: 'Größe 1/one.nii' };
  await expect(add([brain, { role: 'atlas', file: 'one.nii' }])).rejects.toThrow(
    /lab\.tgz.*not labels/,
  );
  const { added } = await add([brain, { role: 'atlas', file: 'two.nii', table: 'names.csv' }]);
  expect(added).toMatchObject({ name: 'lab', isOwn: true, terms: 'Ask us', origin: 'unknown' });

  const moved = join(scratch(), 'moved');
  renameSync(libraryFolder(), moved);
  vi.stubEnv('EARBAR_LIBRARY', moved);
  onTestFinished(() => void vi.stubEnv('EARBAR_LIBRARY', ''));
  const { layers } = await call('openTemplate', { name: 'LAB', voxelMm: 0.5, surfaces: false });
  expect(layers).toMatchObject([
    { kind: 'image' },
    { table: { labels: [{ id: 7, name: 'Cube' }] } },
  ]);
  const { template } = await call('addTemplate', { path: 'lab', inLibrary: true, voxelMm: 1 });
  expect(template.companions.map(({ name }) => name)).toEqual(['Brain mask', 'two']);
  await call('removeFromLibrary', { name: 'lab' });
  expect(readdirSync(moved, { recursive: true }).sort()).toEqual(['.earbar-staging', 'templates']);
  expect(existsSync(join(folder, 'lab.tgz'))).toBe(true);
});

test('a served app adds nothing from outside its folders, but uses what the command line added', async () => {
  const { at, call } = newSession();
  const outside = await writeBall(scratch(), [0, 0, 0]);
  await expect(call('addToLibrary', { path: outside })).rejects.toThrow('outside the folders');
  const description = { files: [{ role: 'atlas', file: join(outside, 'atlas.nii') }] };
  const path = await writeBall(at('in'), [0, 0, 0]);
  await expect(call('addToLibrary', { path, description })).rejects.toThrow('outside the folders');
  await addToLibrary(outside, { name: 'far' });
  const { layers } = await call('openTemplate', { name: 'far', voxelMm: 1, surfaces: false });
  expect(layers).toHaveLength(2);
});

test('writers at once lose no entry and share no name; a broken entry is listed and removable', async () => {
  const { at, call } = newSession();
  const folder = await writeBall(at('ball'), [0, 0, 0]);
  const names = ['a', 'b', 'A', 'c', '../d'];
  const outcomes = await Promise.allSettled(names.map((name) => addToLibrary(folder, { name })));
  expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(3);
  await expect(readNamedTemplate(ANY_FILE, 'bb')).rejects.toThrow('Did you mean b?');
  writeFileSync(join(libraryFolder(), 'templates/b/earbar-entry.json'), '{');
  rmSync(at('ball/atlas.nii'));
  expect((await call('library')).templates.map(({ problem }) => problem)).toEqual(
    ['no longer holds atlas.nii', 'damaged', 'no longer holds'].map((s) =>
      expect.stringContaining(s),
    ),
  );
  for (const name of ['a', 'b', 'c']) await call('removeFromLibrary', { name });
  expect([(await call('library')).templates, readdirSync(folder)]).toEqual([[], ['template.nii']]);
});

test('the command line adds by flags, shows and removes, and leaves the folder', async () => {
  const folder = await writeBall(scratch(), [0, 0, 0], ['a_T1w', 'b_T1w']);
  expect(earbar('template', 'add', folder).stderr).toContain('could each be the template');
  const flags = [
    '--name',
    'flags',
    '--brain',
    'a_T1w.nii',
    '--atlas',
    'b_T1w.nii',
    '--origin',
    'AC',
  ];
  const added = earbarJson('template', 'add', folder, ...flags);
  expect(added).toMatchObject({
    origin: 'AC',
    citation: 'unknown',
    files: [{ role: 'brain' }, { role: 'atlas' }],
  });
  expect(earbarJson('template', 'show', 'flags')).toEqual(added);
  expect(earbarJson('template', 'list')).toContainEqual(added);
  expect(earbarJson('template', 'remove', 'flags')).toEqual({
    removed: 'flags',
    deletedFiles: false,
  });
  expect(readdirSync(folder)).toHaveLength(2);
});
