import { copyFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { REGION } from '../../core/demo/head.ts';
import { compose, scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { deriveLevel, idsAtLevel } from '../../core/labels/hierarchy.ts';
import { mergeLabels } from '../../core/labels/table.ts';
import { solidMeasures } from '../../core/mesh/measures.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData, newFolder } from '../support/places.ts';
import { dice, posedHead, SPHINX, writeSites } from '../support/posed-head.ts';
import { read, readAtlas } from '../support/volumes.ts';

const folder = newFolder();
afterAll(folder.remove);
const { path, write, grid, t1, t2, ids, mask, table } = await posedHead(folder.path);
const textOf = (name: string) => readFileSync(path(name), 'utf8');
const voxelsOf = async (name: string) => (await read(path(name))).data;

const NAME = '=1+<img src=x onerror=alert(1)>';
const named = mergeLabels(
  table,
  table.labels.map(({ id }) => ({ id, name: NAME })),
);
await writeAtlas(
  path('demo/regions.nii'),
  { grid, header: newHeader(grid), ids, table: named },
  true,
);
copyFileSync(path('demo/regions.nii'), path('demo/D99.nii'));

// A larger animal than the template, in the sphinx position.
const pose = compose(SPHINX, scaleAndShift([1.1, 1.1, 1.1], [0, 0, 0]));
await write('big.nii', t1, pose);
await write('T2.nii', t2, pose);
writeSites(path('sites.csv'), pose);
const result = earbarJson(
  ...['align', path('big.nii'), '--template', path('demo'), '-o', path('out')],
  ...['--to-template', path('T2.nii'), '--to-template', path('sites.csv')],
  ...['--to-scan', path('demo/regions.nii')],
);

test("the mask, the brain and every level lie on the scan's own voxels", async () => {
  expect(result.assessment.verdict).toBe('good');
  const carried = await read(path('out/brainmask.nii.gz'));
  expect(carried.grid).toEqual((await read(path('big.nii'))).grid);
  expect(dice(carried.data, mask)).toBeGreaterThan(0.99);
  const brain = await voxelsOf('out/brain.nii.gz');
  expect(brain.every((value, at) => value === (carried.data[at] ? t1[at] : 0))).toBe(true);
  const { atlas } = await readAtlas(path('out/regions_in_scan.nii.gz'));
  expect(atlas.table).toEqual(named);
  for (let level = 1; level <= table.levels; level++) {
    expect(dice(idsAtLevel(atlas, level), deriveLevel(ids, table, level))).toBeGreaterThan(0.99);
  }
});

test('followers go both ways, and the rigid transform keeps the size', async () => {
  const compare = (name: string, ...flags: string[]) =>
    earbarJson('landmarks', 'compare', path(name), path('fixed.csv'), ...flags);
  expect(compare('out/sites_in_template.csv').maxMm).toBeLessThan(0.2);
  expect(
    dice(
      await voxelsOf('out/regions_2_in_scan.nii.gz'),
      await voxelsOf('out/regions_in_scan.nii.gz'),
    ),
  ).toBe(1);
  const carried = await voxelsOf('out/T2_in_template.nii.gz');
  const gaps = [...carried].flatMap((value, at) =>
    mask[at] ? Math.abs(value - t2[at]) / t2[at] : [],
  );
  expect(gaps.sort((a, b) => a - b)[gaps.length >> 1]).toBeLessThan(0.03);

  const [a, b] = compare('sites.csv', '--transform', path('out/rigid')).landmarks;
  for (const axis of [0, 1, 2]) {
    expect(a.movedMm[axis] - b.movedMm[axis]).toBeCloseTo(
      1.1 * (a.fixedMm[axis] - b.fixedMm[axis]),
      0,
    );
  }
});

test('the volumes are those of the voxels, and grow as the animal does', () => {
  const rows = textOf('out/volumes.csv')
    .split('\n')
    .map((line) => line.split(','));
  for (const [level, id] of [
    [1, REGION.telencephalon],
    [table.levels, REGION.putamen],
  ]) {
    const row = rows.find((cells) => cells.slice(0, 3).join() === `regions,${level},${id}`)!;
    expect(row[3]).toBe(`'${NAME}`);
    expect(+row[5]).toBe(deriveLevel(ids, table, level).filter((each) => each === id).length);
    expect(+row[7]).toBeCloseTo(1.1 ** 3, 1);
  }
});

test("a region's surface lies around its voxels in the scan", async () => {
  const file = readdirSync(path('out/surfaces/regions')).find((name) =>
    name.startsWith(`${REGION.putamen}_`),
  );
  const { volumeMm3, centreMm } = solidMeasures(
    await readMesh(ANY_FILE, path(`out/surfaces/regions/${file}`)),
  );
  const voxels = earbarJson('labels', 'stats', path('out/regions_in_scan.nii.gz')).find(
    ({ id }) => id === REGION.putamen,
  );
  expect(volumeMm3 / voxels.volumeMm3).toBeCloseTo(1, 2);
  expect(centreMm).toEqual(voxels.centroid.map((mm) => expect.closeTo(mm, 1)));
});

test('the page stands alone, shows names as text, and passes on the notice of D99', () => {
  const page = textOf('out/qc.html');
  expect(page).toContain('The alignment is good');
  expect(page).toContain('&lt;img src=x');
  expect(page).not.toMatch(/<script|<img src=x|https?:|href=/);
  expect(page).toContain('>The scan with regions<');
  expect(result.warnings.join()).toContain('D99 atlas may be neither');
});

test.skipIf(!hasOracle)(
  "the page's slices stand upright, with the animal's left on the left",
  async () => {
    // A block that outshines the rest, in the left, upper, front brain of a scan stored right to left.
    const [nx, ny] = grid.dims;
    const marked = t1.map((_, at) => {
      const [i, j, k] = [nx - 1 - (at % nx), Math.floor(at / nx) % ny, Math.floor(at / nx / ny)];
      return i > 27 && i < 35 && j > 53 && j < 71 && k > 56 && k < 67
        ? 9000
        : t1[i + nx * (j + ny * k)];
    });
    await write('marked.nii', marked, compose(SPHINX, scaleAndShift([-1, 1, 1], [-0.5, 0, 0])));
    earbar(
      'align',
      path('marked.nii'),
      '--template',
      path('demo'),
      '--type',
      'rigid',
      '-o',
      path('marked'),
    );
    const seen: [string, string, number, number][] = python(
      `import base64, io, re
from PIL import Image
from scipy import ndimage
result = []
for alt, png, letters in re.findall(r'alt="(\\w+).*?base64,(.*?)"(.*?)</div>', open(args).read(), re.S):
    white = ndimage.binary_erosion(np.array(Image.open(io.BytesIO(base64.b64decode(png))))[..., 0] > 175, iterations=7)
    if white.sum() > 30: result.append([alt, ''.join(re.findall(r'>(\\w)<', letters)), *(np.argwhere(white).mean(0) / white.shape)])`,
      path('marked/qc.html'),
    );
    const summary = seen.map(
      ([plane, letters, down, across]) => `${plane} ${letters} ${down < 0.5} ${across < 0.5}`,
    );
    expect(summary.sort().filter((each, n) => each !== summary[n - 1])).toEqual([
      'Axial LRAP true true',
      'Coronal LRSI true true',
      'Sagittal APSI true true',
    ]);
  },
);

test('a scan of something else is called failed, and its files are still written', async () => {
  await write(
    'noise.nii',
    t1.map((_, at) => 500 + 400 * Math.sin(at * at)),
    SPHINX,
  );
  const { status, stderr } = earbar(
    'align',
    path('noise.nii'),
    '--template',
    path('demo'),
    '--type',
    'affine',
    '-o',
    path('failed'),
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('registration failed')]);
  expect(textOf('failed/qc.html')).toContain('The alignment failed');
  for (const folder of ['failed', 'failed/rigid']) {
    const applied = earbar('apply', path(folder), path('sites.csv'), '-o', path('astray.csv'));
    expect(applied.stderr).toContain('Its registration failed');
  }
  const pair = [path('noise.nii'), path('demo/template.nii'), '--try', 'none'];
  const ranked = earbar('rank', ...pair, '--transform', path('failed'), '-o', path('ranked'));
  expect([ranked.status, ranked.stdout]).toEqual([1, expect.stringContaining('failed')]);
});

test.each(['cropped', 'padded'])('a %s slab is told from a small brain', async (kind) => {
  const kept = Math.round(0.55 * grid.dims[2]);
  const end = kept * grid.dims[0] * grid.dims[1];
  const dims = [grid.dims[0], grid.dims[1], kept] as Vec3;
  const slab =
    kind === 'cropped'
      ? newVolume({ ...grid, dims }, t1.slice(0, end))
      : newVolume(grid, t1.slice().fill(0, end));
  await writeVolume(path('slab.nii'), slab);
  const options = ['--template', path('demo'), '--type', 'rigid', '--shift=0,0,0'];
  const report = earbarJson('align', path('slab.nii'), ...options, '-o', path(kind));
  const count = (voxels: Uint8Array) => voxels.reduce((sum, one) => sum + one, 0);
  const share = count(mask.subarray(0, end)) / count(mask);
  expect(share).toBeLessThan(0.8);
  expect(report.brainInView).toBeCloseTo(share, 1);
  expect(report.warnings.join()).toContain('The scan shows only');
  expect(textOf(`${kind}/qc.html`)).toContain('The scan shows only');
  const rows = textOf(`${kind}/volumes.csv`).trim().split('\n').slice(1);
  const ratios = rows.map((row) => row.split(',')[7]);
  expect(ratios).toContain('');
  for (const ratio of ratios.filter(Boolean)) expect(+ratio).toBeCloseTo(1, 1);
});

test('a run into a used folder names what it leaves of the earlier one', () => {
  cpSync(path('out'), path('again'), { recursive: true });
  const options = ['--template', path('demo'), '--type', 'rigid', '--finest', '2'];
  const { stderr } = earbar('align', path('scan.nii'), ...options, '-o', path('again'));
  expect(stderr).toMatch(/does not replace .*T2_in_template/);
  expect(stderr).not.toMatch(/brainmask|1Warp|rigid/);
});

test.skipIf(!hasData)("NMT's putamen and landmarks fall on those of Yerkes19", async () => {
  const yerkes = (name: string) => join(data.folder, 'yerkes19', name);
  const { assessment, landmarkErrors } = earbarJson(
    ...[
      'align',
      yerkes('MacaqueYerkes19_T1w_1.0mm.nii.gz'),
      '--template',
      data.nmt,
      '-o',
      path('real'),
    ],
    ...['--moving-landmarks', yerkes('yerkes19_MEAN_QC.fcsv')],
    ...['--fixed-landmarks', join(data.folder, 'nmt2-asym/nmtv2.0asym_MEAN_QC.fcsv')],
  );
  expect(assessment.verdict).toBe('good');
  expect(landmarkErrors.meanMm).toBeLessThan(1);
  const regions: { name: string; centroid: number[] }[] = earbarJson(
    'labels',
    'stats',
    data.yerkes,
  );
  const putamina = regions.filter(({ name }) => name.startsWith('PUTAMEN'));
  expect(putamina).toHaveLength(2);
  for (const { centroid } of putamina) {
    const found = earbarJson('where', path('real/SARM_in_scan.nii.gz'), `--at=${centroid}`);
    expect(found.at(-1).name).toBe('putamen');
  }
});
