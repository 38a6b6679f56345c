import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { fromRows } from '../../core/geometry/affine.ts';
import { censusOf } from '../../core/labels/census.ts';
import { newLabel } from '../../core/labels/table.ts';
import { VOXELS_LOST } from '../../core/provenance/record.ts';
import { detailsSchema } from '../../core/release/details.ts';
import { stemsFor } from '../../core/release/naming.ts';
import { itemFor } from '../../core/review/subjects.ts';
import { newHeader } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { withProject } from '../../main/project/baseline.ts';
import { Project } from '../../main/project/project.ts';
import { writeFolder } from '../../main/release/folder.ts';
import { earbar } from '../support/cli.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';

const ROWS = [
  [0, -0.5, 0, 3],
  [1, 0, 0, -4],
  [0, 0, 2, 5],
];
const DETAILS = { name: 'Tiny atlas', version: '1.0', template: 'NMT v2', licence: 'CC0' };
const STEM = 'tpl-NMTV2/anat/tpl-NMTV2_atlas-TinyAtlas';
const hasSha256sum = spawnSync('sha256sum', ['--version']).status === 0;

/** A group of two boxes with hostile names, and a third box. Each voxel is 1 mm³. */
async function opened(fileName = 'labels.nii.gz') {
  const session = newSession();
  const grid = { dims: [12, 10, 8], affine: fromRows(ROWS) };
  const ids = new Uint32Array(960).map((_, n) => {
    const [i, j, k] = [n % 12, Math.floor(n / 12) % 10, Math.floor(n / 120)];
    return j < 2 || j > 6 || k < 2 || k > 5 ? 0 : [0, 2, 2, 2, 3, 3, 3, 3, 0, 70_000, 70_000, 0][i];
  });
  const labels = [
    newLabel(1, { name: 'Group' }),
    newLabel(2, { name: '../../out', parent: 1, level: 2, colour: '#ff0000' }),
    newLabel(3, { name: '=SUM(A1)', parent: 1, level: 2 }),
    newLabel(70_000, { name: 'Alone' }),
  ];
  const header = { ...newHeader(grid, '/home/kim/scan'), sformCode: 5 };
  await writeAtlas(session.at(fileName), { grid, header, ids, table: { levels: 2, labels } }, true);
  vi.stubEnv('EARBAR_AUTHOR', 'kim');
  await session.open([session.at(fileName)]);
  await session.commit([{ kind: 'voxels', layer: 1, patch: Uint32Array.of(265, 1, 2, 0) }]);
  await session.commit([{ kind: 'voxels', layer: 1, patch: Uint32Array.of(265, 1, 0, 2) }]);
  const release = (name: string, more = {}) => {
    const wish = { layers: [1], details: DETAILS, path: session.at(name), replace: false };
    return session.call('release', { ...wish, ...more });
  };
  const text = (name: string) => readFileSync(session.at(name), 'utf8');
  return { ...session, release, text, census: censusOf(grid, ids) };
}

test.skipIf(!hasOracle)('nibabel finds each level, its table, volumes and meshes', async () => {
  const { at, release } = await opened();
  await release('out');
  const code = `
import csv
stem, source = args['stem'], nib.load(args['source'])
rows = lambda path: list(csv.DictReader(open(path), delimiter='\\t'))
result = []
for row in rows(stem + '_volumes.tsv'):
    level, id = int(row['scale']), int(row['index'])
    image = nib.load(f'{stem}_scale-{level}_dseg.nii.gz')
    ids = np.asarray(image.dataobj)
    assert np.array_equal(ids, np.squeeze(source.dataobj)[..., level - 1])
    assert np.array_equal(image.affine, source.affine) and image.header['sform_code'] == 5
    assert [int(r['index']) for r in rows(f'{stem}_scale-{level}_dseg.tsv')] == list(np.unique(ids)[1:])
    centre = nib.affines.apply_affine(image.affine, np.argwhere(ids == id).mean(0))
    assert np.allclose(centre, [float(row[axis]) for axis in 'xyz'])
    points, faces = nib.load(args['folder'] + row['mesh']).agg_data()
    assert np.allclose(points.mean(0), centre, atol=0.3)
    result.append([level, id, float(row['volume_mm3']), round(np.linalg.det(points[faces]).sum() / 60) * 10])`;
  const given = { stem: at(`out/${STEM}`), source: at('labels.nii.gz') };
  expect(python(code, { ...given, folder: at('out/tpl-NMTV2/') })).toEqual([
    [1, 1, 140, 140],
    [1, 70_000, 40, 40],
    [2, 2, 60, 60],
    [2, 3, 80, 80],
    [2, 70_000, 40, 40],
  ]);
});

test('names stay text and in the folder, and no path or login name is told', async () => {
  const { at, release, text, folder } = await opened();
  const { written } = await release('out', { details: { ...DETAILS, authors: ['<b>Lee'] } });
  for (const path of written) {
    expect(path.slice(at('out').length)).toMatch(/^([\\/]\.?\w[\w.-]*)+$/);
    const bytes = readFileSync(path);
    const content = (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
    for (const secret of [folder, '/home/kim', '"kim"']) expect(content).not.toContain(secret);
  }
  expect(text(`out/${STEM}_scale-2_dseg.tsv`)).toContain("\t#ff0000\t1\n3\t'=SUM(A1)\t");
  expect(text(`out/${STEM}_volumes.tsv`)).toContain("\t'=SUM(A1)\t");
  expect(text('out/README.md')).toMatch(
    /Authors: \\<b>Lee[^]*“labels” was read from labels.nii.gz/,
  );
  expect(JSON.parse(text('out/atlas-TinyAtlas_description.json'))).toMatchObject({
    Name: 'Tiny atlas',
    License: 'CC0',
  });
  expect(stemsFor(detailsSchema.parse({ name: 'Été' }), ['a b', 'AB', '猴'])).toEqual(
    ['aB', 'AB2', 'layer'].map((label) => `tpl-unknown_atlas-Ete_seg-${label}`),
  );
});

test('only an earlier release is replaced, and only if asked', async () => {
  const { at, release, text } = await opened();
  await release('out');
  expect(await release('out')).toEqual({ existing: [at('out')] });
  await release('out', { replace: true, details: { name: 'Next' } });
  expect(readdirSync(at('out')).filter((name) => /^tpl/.test(name))).toEqual(['tpl-unknown']);
  writeFileSync(at('out/tpl-unknown/notes.txt'), 'mine');
  await expect(release('out', { replace: true })).rejects.toThrow('holds tpl-unknown/notes.txt');
  await expect(release('out/tpl-unknown', { replace: true })).rejects.toThrow('neither empty');
  expect(text('out/tpl-unknown/notes.txt')).toBe('mine');
});

test('a release that cannot be written leaves what was there', () => {
  const folder = scratch();
  mkdirSync(join(folder, 'out'));
  writeFileSync(join(folder, 'out/old'), '');
  expect(() => writeFolder(join(folder, 'out'), { file: '', 'file/below': '' })).toThrow();
  expect(readdirSync(folder, { recursive: true })).toEqual(['out', join('out', 'old')]);
});

test("the command gives the app's checksums, and the atlas's terms", async () => {
  const { at, call, release, text } = await opened('D99.nii.gz');
  const { written } = await release('app', { details: {} });
  await call('nameProject', { path: at('study.earbar') });
  const { status, stderr } = earbar('project', 'release', at('study.earbar'), '-o', at('cli'));
  expect([status, stderr]).toEqual([0, expect.stringMatching(/consent[^]*no licence/)]);
  expect(text('cli/README.md')).toContain('consent');
  expect(text('cli/dataset_description.json')).not.toMatch(/License|Authors/);
  expect(text('cli/SHA256SUMS')).toBe(text('app/SHA256SUMS'));
  if (!hasSha256sum) return;
  const checked = spawnSync('sha256sum', ['-c', '--strict', 'SHA256SUMS'], { cwd: at('cli') });
  expect(checked.status).toBe(0);
  expect(checked.stdout.toString().trim().split('\n')).toHaveLength(written.length - 1);
});

test('structures that are not approved, or were edited since, are named', async () => {
  const { call, commit, release, state, census } = await opened();
  const doubts = async () =>
    (await release('out', { replace: true })).warnings.filter((text) => /approval/.test(text));
  expect(await doubts()).toEqual([]);
  const subject = { kind: 'structure', layer: 1, label: 1, name: 'Group' };
  const mark = itemFor({ ...state(), censusOf: () => census }, subject).mark();
  const stamp = { id: 'a', author: '', time: 0, revision: 0, replaces: [] };
  const events = [{ ...stamp, kind: 'status', subject, status: 'approved', mark }];
  await call('addRemarks', { project: state().id, events });
  expect(await doubts()).toEqual(['labels has 1 structure without approval: Alone.']);
  await commit([{ kind: 'voxels', layer: 1, patch: Uint32Array.of(265, 1, 2, 0) }]);
  expect(await doubts()).toEqual([expect.stringContaining('has 3 structures')]);
});

test('voxels that a recovery lost are told, in a warning and in the methods', async () => {
  const { at, call, open, release, text } = await opened();
  expect((await release('whole')).warnings.join()).not.toContain(VOXELS_LOST);
  await call('nameProject', { path: at('study.earbar') });
  await call('closeProject');
  const noting = `UPDATE layers SET description = json_insert(description, '$.warnings[#]', ?)`;
  withProject(new Project(at('study.earbar')), (project) =>
    project.write((db) => db.prepare(noting).run(VOXELS_LOST)),
  );
  await open([at('study.earbar')]);
  expect((await release('out')).warnings).toContain(`labels: ${VOXELS_LOST}`);
  expect(text('out/README.md')).toContain('which lost voxels');
});
