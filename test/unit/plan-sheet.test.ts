import { createHash } from 'node:crypto';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { transformPoint } from '../../core/geometry/affine.ts';
import { mergeLabels } from '../../core/labels/table.ts';
import { cautionsOf } from '../../core/planning/cautions.ts';
import { fingerprintOf } from '../../core/planning/export/fingerprint.ts';
import { sheetOf } from '../../core/planning/sheet/page.ts';
import { findingsOf } from '../../core/planning/study.ts';
import { sheetHtml } from '../../main/planning/folder.ts';
import { ORDERS } from '../support/grids.ts';
import { LABEL, SOURCE, TARGET_MM, trajectoryTo } from '../support/plans.ts';
import { ASKEW, crowdedStudy, figuresIn, FULL, LEFT_PUTAMEN } from '../support/studies.ts';
import { phantomStudy, storedIn, toSphere } from '../support/studies.ts';

const errors = { trials: 100 };
const within = (value: number) => [expect.toSatisfy((found) => Math.abs(found - value) < 0.11)];
const flagsIn = (html: string) => [...html.matchAll(/<strong>(.*?)</g)].map(([, flag]) => flag);
const pictureIn = (html: string, name: string) =>
  html.split(`data-picture="${name}"`)[1].split('</figure>')[0];

test('the numbers are those of the formulas, for a head that lies askew in its scan', () => {
  const trajectory = trajectoryTo(transformPoint(ASKEW, TARGET_MM), {
    structure: LEFT_PUTAMEN,
    approach: { tiltDeg: 10.7, swivelDeg: 270 },
  });
  const html = sheetHtml(phantomStudy({ trajectories: [trajectory], errors }, { pose: ASKEW }));
  const [[sin, cos], [setSin, setCos]] = [10.7, 10].map((degrees) =>
    [Math.sin, Math.cos].map((f) => f((degrees * Math.PI) / 180)),
  );
  const [skullMm, duraMm] = [30, 28].map((mm) => toSphere(TARGET_MM, [-sin, 0, cos], mm));
  const [ml, dv] = [-12 * setCos + 16 * setSin, 12 * setSin + 16 * setCos];
  const figures = figuresIn(html);
  expect(figures).toMatchObject({
    ...{ 'target-ap': [15], 'target-ml': [-12], 'target-dv': [16], 'entry-ap': [15] },
    ...{ 'entry-ml': within(-12 - sin * skullMm), 'entry-dv': within(16 + cos * skullMm) },
    ...{ 'from-skull': within(skullMm), 'from-dura': within(duraMm), bone: [2] },
    ...{ 'arm-tilt': [10], 'arm-swivel': [270], 'arm-target-ap': [15], 'arm-reference-ml': [40] },
    ...{ 'arm-target-ml': within(40 + ml), 'arm-target-dv': within(15 + dv) },
    ...{ 'arm-move-ml': within(ml), 'arm-move-dv': within(dv) },
    'arm-entry-dv': within(15 + dv + skullMm),
    'entry-miss': within((skullMm * 0.7 * Math.PI) / 180),
  });
  // The putamen's box reaches 4 mm above and below the target.
  expect(figures['depth-from'].slice(-2)).toEqual([...within(duraMm - 4 / cos), ...within(duraMm)]);
  expect(figures['depth-to'].slice(-1)).toEqual(within(duraMm + 4 / cos));
  expect(figures['depth-dv'].slice(-2, -1)).toEqual(within(15 + dv + 4 / cos));
  expect(html).toMatch(/<b>LEFT<\/b>[^]*top leans left[^]*ML \+ is right[^]*research use only/);
  expect(html).toContain('Touched again');
});

test("the pictures have the animal's left on the left, and a true scale bar", () => {
  const html = sheetHtml(phantomStudy({ errors }));
  const coronal = pictureIn(html, 'coronal');
  const png = PNG.sync.read(Buffer.from(/base64,([^"]+)/.exec(coronal)![1], 'base64'));
  const [, y] = /class="probe".*?d="M[\d.,]+ [\d.]+,([\d.]+)"/s.exec(coronal)!.map(Number);
  const [, barMm, barPixels] = /data-mm="(\d+)".*?h([\d.]+)"/s.exec(coronal)!.map(Number);
  const greyAt = (rightMm: number) =>
    png.data[
      4 * (Math.round(y) * png.width + Math.round(png.width / 2 + (rightMm * barPixels) / barMm))
    ];
  // The scan is brighter on the left, and the putamen's black outline lies just within 3 mm of the target.
  expect(greyAt(-5)).toBeGreaterThan(greyAt(5) + 10);
  expect([-2.86, 2.86].map(greyAt)).toEqual([0, 0]);
  expect(coronal).toMatch(/data-edge="left"[^>]*>\s*L\s*</);
  const above = pictureIn(html, 'above');
  const [midline, entry] = [
    /class="ink axes".*?M.*?M([\d.]+),/s,
    /class="ink entry".*?M([\d.]+),/s,
  ];
  const [, aboveMm, abovePixels] = /data-mm="(\d+)".*?h([\d.]+)"/s.exec(above)!.map(Number);
  const offPixels = +entry.exec(above)![1] - +midline.exec(above)![1];
  expect((offPixels * aboveMm) / abovePixels).toBeCloseTo(-12, 0);
});

test('all 48 axis orders of the scan give the same sheet, pictures and all', () => {
  const encode = (pixels: Int32Array) => createHash('md5').update(pixels).digest('hex');
  const chambers = [{ trajectory: 't1', profile: { innerDiameterMm: 6, pitchMm: 2 } }];
  const upright = phantomStudy({ ...FULL, chambers, errors }, { divisions: 8 });
  // These leave the pictures small, and so quick.
  upright.doubts = Array.from({ length: 70 }, (_, n) => `This is doubt ${n}.`);
  const [first, ...others] = ORDERS.map((order) =>
    sheetOf(storedIn(order, upright), { encode, version: '1' }, 't1'),
  );
  expect(first).toContain('holes-reaching');
  for (const other of others) expect(other).toBe(first);
});

test('what a user typed stays text, and the page needs nothing but its one style', () => {
  const evil = (n: number) => `"'></style></title><script ${n}><img src=x onerror=a>`;
  const study = phantomStudy({
    ...{ ...FULL, name: evil(1), animal: evil(2), arm: { name: evil(3) }, errors },
    trajectories: FULL.trajectories.map((each) => ({ ...each, name: '<img 4>', notes: evil(5) })),
    screws: [{ id: 's', name: '<img 6>', atMm: [10, 28, 37] }],
  });
  const atlas = study.anatomy.labels.get(SOURCE.atlas)!;
  atlas.table = mergeLabels(atlas.table, [{ id: LABEL.putamen, name: evil(7) }]);
  const html = sheetHtml({ ...study, scan: { ...study.scan, name: evil(8) }, doubts: [evil(9)] });
  for (let n = 1; n <= 9; n++) expect(html).toMatch(new RegExp(`&lt;(script|img) ${n}&gt;`));
  expect(html).not.toMatch(/<script|<img|<link|\sstyle=|url\(|href="(?!data:image\/png)/);
  expect(html.match(/<\/?style>|<article/g)).toEqual([
    '<style>',
    '</style>',
    '<article',
    '<article',
  ]);
});

test('a crowded sheet leaves out no depth or contact, and counts the warnings that it cannot hold', () => {
  const study = crowdedStudy(60);
  const html = sheetHtml(study, 't1');
  const [finding] = findingsOf(study);
  const { warnings } = cautionsOf(study, finding);
  const shown = html.match(/<li class="warning">/g)!.length;
  expect(html).toContain(`NOT SHOWN: ${warnings.length - shown} more warnings`);
  expect(flagsIn(html)).toEqual([
    ...['Stale plan', 'Too close', 'Crosses midline', 'Estimated skull', 'Arm unchecked'],
    ...['Chamber unchecked', `${warnings.length - shown} not shown`],
  ]);
  const { 'depth-from': from, 'depth-to': to } = figuresIn(html);
  expect(finding.readout.crossings.length).toBeGreaterThan(3 * from.length);
  expect([0, ...to.slice(0, -1)]).toEqual(from);
  expect(html).toMatch(/<td>1–\d+<[^]*<td>\d+–384</);
});

test('a plan without a skull, an atlas or a frame still has a sheet, which says so', () => {
  const trajectories = [trajectoryTo([0, 5, 70])];
  const bare = phantomStudy({ skull: null, atlas: null, hazards: [], landmarks: {}, trajectories });
  const header = { ...bare.scan.header, sformCode: 0, qformCode: 0 };
  const anatomy = { skull: null, labels: new Map() };
  const html = sheetHtml({ ...bare, scan: { ...bare.scan, header }, anatomy });
  expect(flagsIn(html)).toEqual([
    ...['Sides unknown', 'Out of reach', 'No ear-bar frame', 'No skull', 'Arm unchecked'],
  ]);
  expect(html).toContain('<b>MIDLINE</b>');
  expect(html.replace(/base64,[^"]+/g, '')).not.toMatch(/NaN|undefined|null|false|Infinity/);
});

test('the fingerprint follows the numbers, and not the bookkeeping', () => {
  const study = phantomStudy({ errors, animal: 'Müller' }, { divisions: 8 });
  const [own] = study.plan.trajectories;
  const [same, ...others] = [
    {
      id: 'other',
      animal: 'Müller'.normalize('NFD'),
      version: 9,
      trajectories: [{ ...own, id: 'x', colour: '#000000' }],
    },
    { trajectories: [{ ...own, targetMm: [-12, 15.1, 16] }] },
    { arm: { ...study.plan.arm, dv: { ...study.plan.arm.dv, zero: 16 } } },
    { animal: 'Another' },
  ].map((fields) => fingerprintOf({ ...study, plan: { ...study.plan, ...fields } }));
  expect(same).toBe(fingerprintOf(study));
  expect(new Set([same, ...others]).size).toBe(4);
});
