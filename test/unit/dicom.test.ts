import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { toRows, transformPoint } from '../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset } from '../../core/geometry/grid.ts';
import type { Volume } from '../../core/volume.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import {
  headAt,
  MARKS,
  rasOf,
  repeatPlan,
  writeSeries,
  type SeriesPlan,
} from '../support/dicom.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';
import { largestGap, read } from '../support/volumes.ts';

const placeOf = ({ grid }: Volume, at: number) =>
  transformPoint(grid.affine, voxelOfOffset(grid, at % voxelCount(grid)));

/** The centre of what is brighter than the background. */
function markIn(volume: Volume) {
  const bright = [...volume.data.entries()].filter(([, value]) => value > 11);
  const sum = (of: (at: number) => number) =>
    bright.reduce((all, [at, value]) => all + (value - 10) * of(at), 0);
  return [0, 1, 2].map((axis) => sum((at) => placeOf(volume, at)[axis]) / sum(() => 1));
}

const SAGITTAL = [
  [0, 0.5, 0],
  [0, 0, -0.75],
  [1, 0, 0],
];
const OBLIQUE = [
  [0.3, 0.3, 0.15],
  [-0.5, 0.25, 0.5],
  [0.5, -1, 1],
];
const TILTED = [
  [0.5, 0, 0],
  [0, 0.72, -0.21],
  [0, 0, 2],
];
const IN_3D: SeriesPlan['more'] = [['00180023', 'CS', '3D']];
const CT: SeriesPlan['more'] = [
  ['00080060', 'CS', 'CT'],
  ['00280103', 'US', 1],
  ['00281052', 'DS', '-1024'],
  ['00281053', 'DS', '2'],
];
const SHUFFLED = [5, 0, 7, 6, 1, 4, 2, 3];
const BACKWARDS = [7, 6, 5, 4, 3, 2, 1, 0];

test.each<[string, SeriesPlan, RegExp]>([
  ['sagittal 3D', { steps: SAGITTAL, more: IN_3D }, /^$/],
  [
    'shuffled, twice over',
    { places: [...SHUFFLED, ...SHUFFLED], more: [['00080070', 'LO', 'Philips']] },
    /^$/,
  ],
  ['oblique, in reverse order', { steps: OBLIQUE, places: BACKWARDS }, /^$/],
  ['interleaved, without a preamble', { places: [0, 2, 4, 6, 1, 3, 5, 7], isBare: true }, /^$/],
  [
    'short of slices',
    { steps: SAGITTAL, more: IN_3D, places: [7, 4, 6, 0, 3, 5] },
    /lacks 2 slices/,
  ],
  [
    'unevenly spaced',
    { steps: OBLIQUE, places: [0, 2, 4.2, 5.5, 6, 6.5, 7] },
    /0.75 to 3.3 mm apart/,
  ],
  [
    'tilted CT, in reverse order',
    { steps: TILTED, more: CT, places: BACKWARDS },
    /tilted by 16.3°/,
  ],
])('the marked voxel keeps its place: %s', async (_, plan, warning) => {
  const folder = scratch();
  writeSeries(folder, plan);
  const volume = await read(folder);
  expect(largestGap(markIn(volume), rasOf(plan, [9, 2, 6]))).toBeLessThan(0.06);
  expect(volume.warnings.join()).toMatch(warning);
  if (plan.more === CT) expect(volume.scale).toEqual({ slope: 2, intercept: -1024 });
});

test.skipIf(!hasOracle || !hasData)('a Siemens mosaic lies where nibabel puts it', async () => {
  const path = join(data.folder, 'formats/dicom/0.dcm');
  const volume = await read(path);
  expect([...volume.grid.dims, ...volume.header.extraDims]).toEqual([36, 36, 48, 2]);
  const seen = python(
    `from nibabel.nicom.dicomwrappers import wrapper_from_file
affine = np.diag([-1, -1, 1, 1]) @ wrapper_from_file(args['path']).affine
result = (np.linalg.inv(affine) @ np.array(args['affine'])).tolist()`,
    { path, affine: toRows(volume.grid.affine) },
  );
  // nibabel counts rows first, from the top.
  const turn = [
    [0, -1, 0, 35],
    [1, 0, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ];
  expect(largestGap(seen, turn)).toBeLessThan(0.01);
});

test('a mixed folder is sorted into series, and what is wrong in it is named', () => {
  const folder = join(scratch(), 'обезьяна 猿');
  const japanese = {
    description: Buffer.from('頭部 T2'),
    more: [['00080005', 'CS', 'ISO_IR 192']],
  };
  const [one, other] = writeSeries(folder, {
    number: 3,
    name: (n) => `画像 ${n}.nii`,
    ...japanese,
  });
  copyFileSync(other, join(folder, 'copy'));
  for (const echo of [1, 2]) {
    const more = [
      ['00180081', 'DS', `${5 * echo}`],
      ['00180086', 'IS', `${echo}`],
    ];
    writeSeries(join(folder, 'deep/er'), { number: 4, more, name: (n) => `${echo}.${n}` });
  }
  const cut = writeSeries(folder, { number: 6, places: [0, 1, 2, 0, 1, 2] })[4];
  truncateSync(cut, readFileSync(cut).length - 9);
  writeFileSync(join(folder, 'notes.txt'), 'Scanned in the sphinx position.');
  symlinkSync(folder, join(folder, 'deep/loop'), 'junction');

  const { series } = earbarJson('dicom', 'list', folder);
  expect(series).toMatchObject([
    { id: '3', description: '頭部 T2', dims: [12, 10, 8], voxelSize: [0.5, 0.75, 2], volumes: 1 },
    { id: '4a', description: 'T1 MPRAGE echo 1', warnings: [], problem: null },
    { id: '4b', description: 'T1 MPRAGE echo 2' },
    { id: '6', dims: null, problem: expect.stringContaining('some are missing') },
  ]);
  expect(earbarJson('info', one)).toMatchObject({ dims: [12, 10, 8], warnings: [] });
  expect(earbar('info', folder).stderr).toMatch(
    /猿: It holds 3 DICOM series: 3 頭部 T2, 4 .*--series/,
  );
  const out = scratch();
  expect(earbar('dicom', 'convert', folder, '--series', '9', '-o', out).stderr).toMatch(
    /no series 9/,
  );
  expect(earbar('info', out).stderr).toContain(`${out}: It is a folder with no DICOM image.`);
  earbarJson('dicom', 'convert', folder, '--series', '4b', '-o', out);
  expect(readdirSync(out)).toEqual(['4b_T1_MPRAGE_echo_2.nii.gz']);
});

test('nothing of the patient reaches a project, its exports or a report', async () => {
  const [folder, out] = [join(scratch(), 'ZQXBRUNO_20310417'), scratch()];
  const named = {
    description: 'T1_zqxBruno_2031-04-17_fast',
    name: (n: number) => `ZQXID77.${n}.IMA`,
  };
  const [file] = writeSeries(folder, { ...repeatPlan(5), ...named });
  expect(readFileSync(file, 'latin1')).toMatch(MARKS);
  const at = (name: string) => join(out, name);
  const { layers } = earbarJson('project', 'create', at('a.earbar'), folder);
  expect(layers).toEqual([{ name: '5 T1_fast', kind: 'image' }]);
  earbarJson('project', 'export', at('a.earbar'), '-o', at('export'));
  earbarJson(
    'register',
    folder,
    at('export/5_T1_fast.nii.gz'),
    '--type=rigid',
    '--turn=0,0,0',
    '-o',
    at('laid'),
  );
  const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  expect(files.length).toBeGreaterThan(4);
  for (const { parentPath, name } of files) {
    const bytes = readFileSync(join(parentPath, name));
    const plain = name.endsWith('.gz') ? gunzipSync(bytes) : bytes;
    expect(MARKS.exec(name + plain.toString('latin1'))?.[0], name).toBeUndefined();
  }
});

test('repeats are aligned and averaged, and one that does not fit is left out', async () => {
  const folder = scratch();
  const plans = [
    repeatPlan(1),
    repeatPlan(2, 6, 3),
    repeatPlan(3, 0, 0, (mm) => (Math.hypot(...mm) < 24 ? 600 : 0)),
    repeatPlan(4, -4, -1),
  ];
  for (const plan of plans) writeSeries(join(folder, `${plan.number}`), plan);
  const { written, warnings } = earbarJson('dicom', 'convert', folder, '--average', '-o', folder);
  expect(written).toEqual([join(folder, 'Average_of_series_1_2_4.nii.gz')]);
  expect(warnings).toEqual([expect.stringContaining('Series 3 T1 MPRAGE is left out')]);
  const mean = await read(written[0]);
  const errors = [...mean.data].flatMap((value, at) => {
    const truth = headAt(placeOf(mean, at));
    return truth > 100 ? (value - 39.5 - truth) ** 2 : [];
  });
  // Three scans divide the noise, which is 80 / sqrt(12) in each, by sqrt(3).
  expect(Math.sqrt(errors.reduce((a, b) => a + b) / errors.length)).toBeLessThan((1.1 * 80) / 6);

  const inverted = (mm: number[]) => Math.min(3 * headAt(mm), 1300 - headAt(mm));
  writeSeries(join(folder, 't2'), repeatPlan(5, 0, 0, inverted));
  const [first, second, bad] = ['1', '2', 't2'].map((name) => join(folder, name));
  const { scans } = earbarJson('average', first, second, '-o', join(folder, 'two.nii'));
  expect(largestGap([scans[1].turnDegrees, scans[1].shiftMm], [6, 3])).toBeLessThan(0.3);
  expect(earbar('average', first, bad, '-o', join(folder, 'no.nii')).stderr).toMatch(
    /No scan can be .* another contrast/,
  );
  expect(readdirSync(folder)).not.toContain('no.nii');
});

test('a served app follows no link out of its folders', async () => {
  const { call, at } = newSession();
  const outside = scratch();
  writeSeries(outside);
  mkdirSync(at('scans'));
  symlinkSync(outside, at('scans/link'), 'junction');
  const list = (path: string) => call('listSeries', { paths: [path], uploads: [] });
  await expect(list(at('scans'))).rejects.toThrow('It is a folder with no DICOM image.');
  await expect(list(outside)).rejects.toThrow('outside the folders that are served');
});
