import { existsSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readStl } from '../../core/formats/meshes/stl.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { isClosed } from '../../core/mesh/measures.ts';
import { basisOf } from '../../core/planning/basis.ts';
import { fingerprintOf } from '../../core/planning/export/fingerprint.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { openStudy } from '../../main/planning/opening.ts';
import { earbarJson } from '../support/cli.ts';
import { contextWith } from '../support/grids.ts';
import { LABEL, phantomLabels, phantomPlan } from '../support/plans.ts';
import { newSession, presence } from '../support/sessions.ts';
import { figuresIn, FULL, phantomFiles } from '../support/studies.ts';

const atlas = phantomLabels();
const change = (before, after) => ({ kind: 'plan', layer: (before ?? after).scan, before, after });
const rowsOf = (path: string) =>
  Papa.parse(readFileSync(path, 'utf8').trim(), { header: true, dynamicTyping: true }).data;
const studyAt = (path: string) =>
  openStudy({ path, protect: () => undefined }, undefined, contextWith());

/** A project of the phantom's files, with a plan. */
async function planned(estimate = false) {
  const app = newSession();
  const { scan, atlas: labels, skull: files } = await phantomFiles(app.folder);
  await app.open([app.at(scan)], { as: 'image' });
  await app.open([labels, files.outer, files.thickness].map(app.at));
  await app.open([app.at(files.inner)]);
  const { layers, surfaces } = app.state();
  const id = (name: string) =>
    [...layers, ...piecesOf(surfaces)].find((e) => e.fileName === name)!.id;
  const skull = { outer: id(files.outer), inner: id(files.inner), thickness: id(files.thickness) };
  const plan = phantomPlan({
    ...{ ...FULL, scan: id(scan), atlas: id(labels), skull: { ...skull, estimate } },
    hazards: [{ kind: 'vessels', layer: id(labels), label: LABEL.vessel }],
    chambers: [{ trajectory: 't1', profile: { pitchMm: 2 } }],
    errors: { trials: 100 },
  });
  plan.basis = basisOf(plan, { skull: null, labels: new Map([[id(labels), atlas]]) }, () => true);
  await app.commit([change(null, plan)]);
  const save = (what: string, name: string, more = {}) =>
    app.call('exportPlan', { plan: plan.id, what, path: app.at(name), replace: false, ...more });
  const sheet = async () => (await app.call('planSheet', { plan: plan.id, trajectory: 't2' })).html;
  return { app, plan, save, sheet };
}

test('a plan is stored, edited, deleted, undone and redone, also after the project is opened again', async () => {
  const { app, plan } = await planned();
  // JSON has no negative zero, which must not put the window out of step.
  const edited = { ...plan, version: 2, screws: [{ ...plan.screws[0], atMm: [-0, 28, 37] }] };
  await app.commit([change(plan, edited)]);
  await expect(app.commit([change(plan, { ...plan, version: 3 })])).rejects.toThrow();
  await expect(app.commit([change(null, plan)])).rejects.toThrow();
  await app.commit([change(edited, null)]);
  await app.call('nameProject', { path: app.at('m1.earbar') });
  await app.call('closeProject');
  await app.open([app.at('m1.earbar')]);
  const versions = [];
  for (const step of ['undo', 'undo', 'undo', 'redo', 'redo', 'redo']) {
    const { changes } = await app.journal(step);
    expect(app.state().plans).toEqual([changes[0].after ?? []].flat());
    versions.push(app.state().plans.at(0)?.version);
  }
  expect(versions).toEqual([2, 1, undefined, 1, 2, undefined]);
});

test('the sheet is stale while the atlas is edited or the skull is gone, and so is an exported plan', async () => {
  const { app, plan, save, sheet } = await planned();
  expect(figuresIn(await sheet())).toMatchObject({
    'target-ml': [3],
    'arm-target-ap': [expect.any(Number)],
  });
  const patch = diffLabels(atlas.ids, atlas.ids.slice().fill(LABEL.vessel, 0, 5));
  await app.commit([{ kind: 'voxels', layer: plan.atlas, patch }]);
  expect(await sheet()).toMatch(/Stale plan[^]*atlas has been edited/);
  await app.journal('undo');
  expect(await sheet()).not.toContain('Stale plan');
  await app.commit([presence(plan.skull!.inner, false)]);
  expect((await save('folder', 'out')).warnings).toEqual([
    expect.stringMatching(/skull has been removed/),
  ]);
  expect((await studyAt(app.at('out/plan.json'))).stale).toHaveLength(1);
});

test('markups are in LPS, tables name their signs, and solids are closed and say they are estimates', async () => {
  const { app, save } = await planned(true);
  await save('markups', 'a.mrk.json', { trajectory: 't1' });
  const { markups } = JSON.parse(readFileSync(app.at('a.mrk.json'), 'utf8'));
  expect(markups.map(({ type }) => type).join()).toBe(
    'Line,Fiducial,ClosedCurve,Fiducial,Fiducial',
  );
  expect(markups[0]).toMatchObject({
    coordinateSystem: 'LPS',
    controlPoints: [{ label: 'Probe entry' }, { label: 'Probe target', position: [12, -15, 16] }],
  });
  for (const what of ['table', 'depths', 'grid']) await save(what, `${what}.csv`);
  expect(rowsOf(app.at('table.csv'))).toMatchObject([
    { Side: 'left', 'Target ML (mm right)': -12, 'Target AP (mm anterior)': 15, Skull: 'estimate' },
    { Side: 'right', Structure: 'Thalamus' },
  ]);
  expect(rowsOf(app.at('depths.csv')).filter(({ Kind }) => Kind === 'contact')).toHaveLength(17);
  const middle = rowsOf(app.at('grid.csv')).find(({ Column, Row }) => Column === 0 && Row === 0);
  const lengthMm = middle['Top to its end (mm)'] - middle['Top to structure (mm)'];
  expect(lengthMm).toBeCloseTo(8 / Math.cos((10.7 * Math.PI) / 180), 3);
  for (const what of ['chamber', 'skull', 'patch']) {
    const ball = { centreMm: [0, 10, 44], radiusMm: 4 };
    expect((await save(what, `${what}.stl`, ball)).warnings).toEqual([
      expect.stringMatching(/estimate/),
    ]);
    const bytes = readFileSync(app.at(`${what}.stl`));
    expect(bytes.toString('latin1', 0, 80)).toMatch(/SPACE=RAS Estimate/);
    expect(isClosed(readStl(bytes))).toBe(true);
  }

  expect(await save('table', 'grid.csv')).toEqual({ existing: [app.at('grid.csv')] });
  expect(rowsOf(app.at('grid.csv'))[0]).toHaveProperty('Column');
  await save('table', 'grid.csv', { replace: true });
  expect(rowsOf(app.at('grid.csv'))).toHaveLength(2);
  await expect(save('sheet', 'a.pdf')).rejects.toThrow(/Only the desktop.*print it to PDF/);
  await expect(save('skull', 'outer.gii', { replace: true })).rejects.toThrow(
    /End the name in .stl/,
  );
  await expect(save('grid', 'b.csv', { trajectory: 't2' })).rejects.toThrow(
    /No chamber stands on Thalamus/,
  );
  await expect(save('table', '../b.csv')).rejects.toThrow(/outside the folders/);
  expect(existsSync(app.at('b.csv'))).toBe(false);
});

test("project export keeps the plan, as a file that gives the project's own results", async () => {
  const { app } = await planned();
  await app.call('nameProject', { path: app.at('m1.earbar') });
  await app.call('closeProject');
  const { written } = earbarJson('project', 'export', app.at('m1.earbar'), '-o', app.at('out'));
  expect(written).toContain(app.at('out/plan_1_Phantom_plan.json'));
  const [own, copy] = await Promise.all([app.at('m1.earbar'), written.at(-1)].map(studyAt));
  expect(copy.plan.chambers).toHaveLength(1);
  expect(fingerprintOf(copy)).toBe(fingerprintOf(own));
});
