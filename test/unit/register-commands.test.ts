import { existsSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { compose, scaleAndShift, toRows, transformPoint } from '../../core/geometry/affine.ts';
import { manualPose } from '../../core/transform/pose.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { newFolder } from '../support/places.ts';
import { posedHead, SPHINX, writeSites } from '../support/posed-head.ts';
import { largestGap, read } from '../support/volumes.ts';

const folder = newFolder();
afterAll(folder.remove);
const { path, write, t1, t2, still } = await posedHead(folder.path);
const [scan, template, mask] = ['scan.nii', 'demo/template.nii', 'demo/brainmask.nii'].map(path);
const [moving, fixed] = ['moving.csv', 'fixed.csv'].map(path);
const judges = ['--moving-landmarks', moving, '--fixed-landmarks', fixed];
const rigid = ['--type', 'rigid', '--finest', '2'];

test('register finds a known pose, and keeps it for other commands', async () => {
  const out = path('found');
  const printed = earbarJson('register', scan, template, '-o', out, ...rigid, ...judges);
  const report = JSON.parse(readFileSync(`${out}/report.json`, 'utf8'));
  expect(printed).toMatchObject(report);
  expect(report).toMatchObject({ settings: { type: 'rigid' }, assessment: { verdict: 'good' } });
  expect(largestGap(report.affine, toRows(SPHINX))).toBeLessThan(0.1);
  expect(report.landmarkErrors.maxMm).toBeLessThan(0.1);
  expect((await read(`${out}/warped.nii.gz`)).grid).toEqual((await read(template)).grid);
  expect(earbarJson('landmarks', 'compare', moving, fixed, '--transform', out).maxMm).toBeLessThan(
    0.1,
  );
  expect(
    earbarJson('quality', `${out}/warped.nii.gz`, template, '--mask', mask).score,
  ).toBeGreaterThan(0.9);
});

test('a manual pose turns by the right-hand rule, about x first, and then shifts', () => {
  const pose = manualPose([10, 0, 0], [90, 0, 90], [0, 0, 5]);
  // A step to anterior becomes one to superior, and a step to the right one to anterior.
  expect(largestGap(transformPoint(pose, [10, 0, 6]), [10, 1, 0])).toBeLessThan(1e-9);
  expect(largestGap(transformPoint(pose, [10, 1, 5]), [11, 0, 0])).toBeLessThan(1e-9);
});

test('a pose, landmarks or a transform start it, with masks and a second channel', async () => {
  await write('scan-t2.nii', t2, SPHINX);
  await write('t2.nii', t2, still);
  for (const start of [
    ['--turn=-90,0,0', '--shift=-12,45,-25', '--fixed-mask', mask],
    ['--moving-start-landmarks', moving, '--fixed-start-landmarks', fixed],
    [
      '--start',
      path('started'),
      '--moving-channel',
      path('scan-t2.nii'),
      '--fixed-channel',
      path('t2.nii'),
    ],
  ]) {
    const { affine } = earbarJson(
      'register',
      scan,
      template,
      '-o',
      path(start[0] === '--start' ? 'again' : 'started'),
      ...rigid,
      ...start,
    );
    expect(largestGap(affine, toRows(SPHINX)), start[0]).toBeLessThan(0.2);
  }
});

test.each([
  [['--moving-landmarks', moving], '--fixed-landmarks'],
  [['--moving-channel', scan], 'Channels come in pairs'],
  [['--finest', '0'], 'Finest must be at least'],
])('register refuses %j', (flags, message) => {
  const { status, stderr } = earbar('register', scan, template, '-o', path('refused'), ...flags);
  expect([status, existsSync(path('refused/warped.nii.gz'))]).toEqual([1, false]);
  expect(stderr).toContain(message);
});

test('rank orders its own and foreign results, and keeps only the winner', async () => {
  const out = path('ranked');
  const off = compose(SPHINX, scaleAndShift([1, 1, 1], [2, 0, 0]));
  await write('off.nii', t1, off);
  earbarJson('register', path('off.nii'), template, '-o', path('off'), ...rigid);
  await write('=far.nii', t1, scaleAndShift([1, 1, 1], [0, 4, 0]));
  const common = ['rank', scan, template, '-o', out, '--fixed-mask', mask, ...judges];
  const others = ['--warped', path('=far.nii'), '--transform', path('off')];
  const { candidates } = earbarJson(...common, ...others, '--try', 'affine,finest=2');
  expect(candidates).toMatchObject([
    { name: 'affine,finest=2', settings: { type: 'affine', finest: 2 }, verdict: 'good' },
    { name: path('off'), landmarkErrorMm: expect.closeTo(2, 0) },
    { name: path('=far.nii') },
  ]);
  expect(readFileSync(`${out}/ranking.csv`, 'utf8')).toContain('\n1,"affine,finest=2",0.');
  expect(earbarJson('landmarks', 'compare', moving, fixed, '--transform', out).maxMm).toBeLessThan(
    0.3,
  );

  await write(
    'bright.nii',
    Float32Array.from(t1, (value) => 50 * value),
    still,
  );
  const again = earbarJson(...common, ...others, '--warped', path('bright.nii'), '--try', 'none');
  expect(again.winner).toBe(path('bright.nii'));
  expect(earbar('apply', out, moving, '-o', path('stale.csv')).status).toBe(1);
  expect(earbar(...common, '--try', 'smooth=2').stderr).toContain('--try smooth=2 is not usable');
});

test('images that cannot be scored get a message', async () => {
  await write('empty.nii', new Uint8Array(t1.length), still);
  await write('constant.nii', new Uint8Array(t1.length).fill(7), still);
  await write('away.nii', t1, scaleAndShift([1, 1, 1], [900, 0, 0]));
  await writeVolume(
    path('flat.nii'),
    newVolume({ dims: [8, 8, 1], affine: still }, t1.slice(0, 64)),
  );
  const causes = { empty: 'is empty', constant: 'is constant', away: 'not overlap', flat: 'is 2D' };
  for (const [name, cause] of Object.entries(causes)) {
    const bad = path(`${name}.nii`);
    expect(earbar('quality', bad, template).stderr).toContain(cause);
    expect(earbar('quality', template, bad).stderr).toContain(cause);
    const ranked = ['--try', 'none', '--warped', bad, '-o', path('none')];
    expect(earbar('rank', scan, template, ...ranked).stderr).toContain(cause);
  }
});

test('a turn is asked for in degrees', () => {
  const { stderr } = earbar('register', scan, template, '-o', path('none'), '--turn=90');
  expect(stderr).toContain('Give degrees');
});

test('landmarks are compared as they lie, without a transform', () => {
  writeSites(path('shifted.csv'), scaleAndShift([1, 1, 1], [3, 0, -4]));
  expect(earbarJson('landmarks', 'compare', path('shifted.csv'), fixed)).toMatchObject({
    landmarks: { length: 4 },
    meanMm: expect.closeTo(5),
    pairedBy: 'name',
  });
});
