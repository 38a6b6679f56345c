import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { transformPoint } from '../../core/geometry/affine.ts';
import { writePoints } from '../../main/files/points.ts';
import { writeTransform } from '../../main/files/transform-folder.ts';
import { runOnFiles } from '../../main/jobs/on-files.ts';
import { sheetHtml } from '../../main/planning/folder.ts';
import { openStudy } from '../../main/planning/opening.ts';
import { earbarJson } from '../support/cli.ts';
import { contextWith } from '../support/grids.ts';
import { newFolder } from '../support/places.ts';
import { LABEL, LANDMARKS_MM, TARGET_MM } from '../support/plans.ts';
import { ASKEW, phantomFiles, toSphere } from '../support/studies.ts';

const { path: folder, remove } = newFolder();
const at = (name: string) => join(folder, name);
const near = (values: number[], digits = 3) => values.map((mm) => expect.closeTo(mm, digits));
const PUTAMEN = { target: { structure: 'putamen', side: 'left' } };
let start: Awaited<ReturnType<typeof phantomFiles>>;
beforeAll(async () => void (start = await phantomFiles(folder, ASKEW)));
afterAll(remove);

function written(fields: object | string) {
  const plan = { ...start, trajectories: [PUTAMEN], ...(fields as object) };
  writeFileSync(at('m1.json'), typeof fields === 'string' ? fields : JSON.stringify(plan));
  return at('m1.json');
}
const open = (fields: object | string) =>
  openStudy({ path: written(fields), protect: () => undefined }, undefined, contextWith());
const run = (operation: string, inputs: object, parameters = {}, outputs = {}, extras = {}) =>
  runOnFiles(
    { operation, inputs, parameters, outputs, extras, tables: [], allLevels: false },
    contextWith(),
  );

test('a plan that was written by hand runs, and so does its copy, to the same sheet', async () => {
  const path = written({
    trajectories: [
      { ...PUTAMEN, name: '=SUM(A1)', chamber: { pitchMm: 2 }, craniotomyDiameterMm: 10 },
      { target: { ap: -16, ml: 3, dv: -2, frame: 'ac' }, entry: { ap: 4, ml: 14 } },
    ],
    screws: [{ at: { ap: 28, ml: 10 }, lengthMm: 1 }],
  });
  const { trajectories, screws } = earbarJson('plan', path, '-o', at('out'));
  expect(trajectories).toMatchObject([
    {
      side: 'left',
      targetMm: near(transformPoint(ASKEW, TARGET_MM)),
      entry: { fromSkullMm: expect.closeTo(toSphere(TARGET_MM, [0, 0, 1], 30), 0) },
      readings: { set: { target: { ap: 15, ml: 28, dv: 31 } } },
      // The putamen is 6 by 10 mm, and the holes are 2 mm apart.
      chamber: { reaching: { length: 15 } },
      clearances: expect.arrayContaining([expect.objectContaining({ kind: 'vessels' })]),
    },
    {
      ...{ side: 'right', targetName: 'Thalamus' },
      targetMm: near(transformPoint(ASKEW, [3, 4, 13])),
      entry: { ap: expect.closeTo(4), ml: expect.closeTo(14) },
    },
  ]);
  expect(screws[0].at.dv).toBeCloseTo(15 + toSphere([10, 28, 15], [0, 0, 1], 30), 0);
  expect(readFileSync(at('out/trajectories.csv'), 'utf8')).toContain(
    "\n'=SUM(A1),left,Putamen,15,-12,16,",
  );

  const copy = { path: at('out/plan.json'), protect: () => undefined };
  const again = await openStudy(copy, undefined, contextWith());
  expect(sheetHtml(again)).toBe(readFileSync(at('out/sheet.html'), 'utf8'));
});

test('the best entry is the first of those listed, and mirrored fiducials are a failure', async () => {
  const best = written({ trajectories: [{ ...PUTAMEN, entry: 'best' }] });
  const { data } = await run('plan', { plan: best }, { entries: true }, { out: at('best') });
  expect(data.trajectories[0].entry.outerMm).toEqual(near(data.bestEntries[0].best[0].entryMm));

  const places = [[-10, 30, 36], [14, 20, 38], [-4, -6, 39], [25, 0, 0]]; // prettier-ignore
  const fiducials = places.map(([ml, ap, dv], n) => {
    return { name: `F${n}`, at: { ap, ml, dv }, reading: { ap, ml: 40 - ml, dv } };
  });
  const mirrored = await run('plan', { plan: written({ fiducials }) }, {}, { out: at('day') });
  expect(mirrored.failure).toMatch(/no readings for Trajectory 1/);
  expect(mirrored.report.warnings.join()).toMatch(/mirrored/);
  const over = run('plan', { plan: at('day/plan.json') }, {}, { out: at('day') });
  await expect(over).rejects.toThrow(/It is an input/);
});

test('an alignment or a Slicer file of landmarks gives the frame', async () => {
  const landmarks = Object.entries(LANDMARKS_MM).map(([name, mm]) => {
    return {
      name: name.replace('Ear', ' ear'),
      description: '',
      worldMm: transformPoint(ASKEW, mm),
    };
  });
  await writePoints(at('marks.mrk.json'), { landmarks, warnings: [] });
  await writeTransform(at('aligned'), { fixed: null, moving: null, affine: ASKEW, warps: null });
  const trajectories = [{ target: { ap: 15, ml: -12, dv: 16 } }];
  for (const frame of [{ landmarks: 'marks.mrk.json' }, { landmarks: {}, alignment: 'aligned' }]) {
    const { plan, doubts } = await open({ ...frame, trajectories });
    expect(plan.trajectories[0].targetMm).toEqual(near(transformPoint(ASKEW, TARGET_MM)));
    expect(doubts).toEqual(
      frame.alignment ? [expect.stringMatching(/not say that it is NMT/)] : [],
    );
  }
  const { plan } = await open({ hazards: [{ structure: 'Caudate' }] });
  expect(plan.hazards).toEqual([{ kind: 'other', layer: plan.atlas, label: LABEL.caudate }]);
});

const one = (fields: object) => ({ trajectories: [{ ...PUTAMEN, ...fields }] });
test.each([
  [{ trajectorys: [] }, 'There is no field "trajectorys". Write "trajectories".'],
  [one({ tilt: 10 }), 'trajectories[0]: There is no field "tilt". Write "tiltDeg".'],
  [one({ target: { structur: 'a', side: 'left' } }), 'target: There is no field "structur". Write'],
  [{ arm: { ml: { sence: -1 } } }, 'arm.ml: There is no field "sence". Write "sense".'],
  [one({ target: { structure: 'Putamen' } }), 'target.side: It is missing. Give one of "left",'],
  [one({ target: { structure: 'Putmen', side: 'left' } }), 'The nearest is "Putamen".'],
  [one({ target: { ap: '1,5', ml: 2, dv: 3 } }), 'target.ap: It is "1,5". Give a number'],
  [one({ target: { ap: 1, ml: 2 } }), 'trajectories[0].target: It has no "dv".'],
  [one({ target: [1, 2] }), 'target: It is [1,2]. Give at least 3'],
  [one({ tiltDeg: 10 }), 'Give "tiltDeg" and "swivelDeg" together.'],
  [one({ tiltDeg: 200, swivelDeg: 0 }), 'tiltDeg: It is 200. Give at most 180.'],
  [one({ tiltDeg: 0, entry: [1, 2, 3] }), 'Give "entry" or the two angles, and not both.'],
  [one({ entry: { ap: 10, ml: 50 } }), 'entry: No skull lies at AP 10, ML 50.'],
  [{ landmarks: {}, ...one({ target: { ap: 1, ml: 2, dv: 3 } }) }, 'has no frame "earbar"'],
  [{ frame: 'F99' }, 'frame: The plan has no frame "F99".'],
  [{ atlas: undefined }, 'It names a structure, and the plan has no atlas.'],
  [{ scan: 'T2.nii' }, 'T2.nii: There is no such file'],
  [{ skull: 'CT.nii' }, 'skull: Give "ct", or "brainMask", or'],
  [
    { skull: { outer: 'inner.gii', inner: 'outer.gii', thickness: 'thickness.shape.gii' } },
    'swapped',
  ],
  ['{\n"scan": "T1.nii",\n}', 'It is not JSON, from line 3 on'],
  ['{"scan": "T1.nii",\n"animal": "a", "scan": "T1.nii"}', 'Line 2 gives "scan" again.'],
  ['', 'The file is empty.'],
])('%j is refused', async (fields, message) => {
  const error = await open(fields).catch(String);
  expect(error).toContain(`${at('m1.json')}: `);
  expect(error).toContain(message);
});

test("coordinates convert between a plan's frames, and by the published matrices without one", async () => {
  const convert = async (parameters: object, inputs = {}, extras = {}) =>
    (await run('coordinates', inputs, parameters, {}, extras)).data.flatMap(({ ml, ap, dv }) => [
      ml,
      ap,
      dv,
    ]);
  // Each is a column of McLaren et al.'s matrix, times 10, plus its shift.
  expect(await convert({ from: '112RM-SL', to: 'F99', at: [10, 0, 0] })).toEqual(
    near([11.044, -21.487, -15.302]),
  );
  expect(await convert({ from: 'F99', to: '112RM-SL', ap: 10, ml: 0, dv: 0 })).toEqual(
    near([-0.76, 31.001, 10.184]),
  );
  const plan = written({});
  writeFileSync(at('points.csv'), 'name,x,y,z\nPu,-12,-5,1\n');
  const [inputs, extras] = [{ plan, points: at('points.csv') }, { out: at('moved.csv') }];
  expect(await convert({ from: 'ac', to: 'earbar' }, inputs, extras)).toEqual(near(TARGET_MM));
  expect(readFileSync(at('moved.csv'), 'utf8')).toMatch(/Pu,-12,15,16/);
  await expect(convert({ from: 'earbar', to: 'F99', at: [0, 0, 0] })).rejects.toThrow(
    /^No published/,
  );
  await expect(convert({ from: 'F99', to: '112RM-SL', ap: 1 })).rejects.toThrow(
    /--ap, --ml and --dv/,
  );
});
