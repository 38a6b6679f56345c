import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fromRows, scaleAndShift, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { offsetAt, voxelCount, voxelOfOffset, type Grid } from '../../core/geometry/grid.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { newVolume, voxelsFromBytes } from '../../core/volume.ts';
import { readPoints } from '../../main/files/points.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { knownResult } from '../support/alignments.ts';
import { earbarJson, startServer } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

const TEMPLATE: Grid = { dims: [30, 30, 30], affine: scaleAndShift([1, 1, 1], [-15, -15, -15]) };
const SCAN: Grid = { dims: [36, 34, 32], affine: scaleAndShift([-1, 1, -1], [18, -16, 15]) };

const sampled = (grid: Grid, value: (mm: Vec3) => number) =>
  new Float32Array(voxelCount(grid)).map((_, n) =>
    value(transformPoint(grid.affine, voxelOfOffset(grid, n))),
  );
const cube = (centre: number[], halfMm: number) => (mm: Vec3) =>
  +mm.every((at, axis) => Math.abs(at - centre[axis]) <= halfMm);
const ramp = ([x, y, z]: Vec3) => 200.5 + x + 2 * y + 3 * z;

/** A served project with a scan, and a template whose D99 has a cube on the left. */
async function served() {
  const folder = scratch();
  mkdirSync(join(folder, 'tpl'));
  const write = (name, grid, value) =>
    writeVolume(join(folder, name), newVolume(grid, sampled(grid, value)));
  await write('scan.nii.gz', SCAN, ramp);
  await write('tpl/template.nii.gz', TEMPLATE, (mm) => ramp(mm) * cube([0, 0, 0], 12)(mm));
  await write('tpl/brainmask.nii.gz', TEMPLATE, cube([0, 0, 0], 10));
  await write('tpl/D99_atlas.nii.gz', TEMPLATE, (mm) => 7 * cube([-6, 1, 2], 2)(mm));
  await write('tpl/LR_brainmask.nii.gz', TEMPLATE, ([x]) => (x > 0 ? 1 : 2));
  const path = join(folder, 'study.earbar');
  earbarJson('project', 'create', path, join(folder, 'scan.nii.gz'));
  const { send, stop } = await startServer(folder, [path]);
  onTestFinished(() => stop());
  const call = async (method: string, request = {}) => {
    const { value, error } = await send(method, { job: 'job', ...request });
    if (error) throw new Error(error);
    return value;
  };
  const state = async () => (await call('start', { client: 'test' })).project;
  const journal = async (method: string, more = {}) => {
    const { id, history } = await state();
    return call(method, {
      project: id,
      revision: history.revision,
      key: crypto.randomUUID(),
      ...more,
    });
  };
  await state();
  const { template } = await call('addTemplate', { path: join(folder, 'tpl'), voxelMm: 1 });
  const result = knownResult(1, template.images[0].id);
  const made = await call('acceptResult', {
    ...result,
    carried: template.companions.map(({ id }) => id),
  });
  const changes = [
    ...made.layers.map(({ id }) => ({ kind: 'presence', layer: id, present: true })),
    { kind: 'alignment', layer: 1, alignment: made.alignment.id, present: true },
  ];
  const accept = () => journal('commit', { edit: { title: 'Align', changes } });
  return { folder, path, call, state, journal, template, result, made, accept };
}

test("accepting puts the labels on the scan's grid, with their notice, as one undo step", async () => {
  const { call, state, journal, made, accept } = await served();
  const counts = async () => [(await state()).layers.length, (await state()).alignments.length];
  expect(await counts()).toEqual([1, 0]);
  await accept();
  expect(await counts()).toEqual([4, 1]);
  const [mask, hemispheres, atlas] = made.layers;
  expect(hemispheres.name).toBe('Hemispheres in scan');
  expect([mask.notice, atlas.notice]).toEqual(['', expect.stringContaining('D99')]);
  const ids = idsFromChunks(SCAN, await call('labelVoxels', { layer: atlas.id }));
  expect(Float32Array.from(ids)).toEqual(sampled(SCAN, (mm) => 7 * cube([-3, 3, 1], 2)(mm)));
  await journal('undo');
  expect(await counts()).toEqual([1, 0]);
  await journal('redo');
  expect(await counts()).toEqual([4, 1]);
});

test("labels on a scan in the sphinx position say that its R is the animal's left", async () => {
  const { call, result, made, template } = await served();
  const placedBy = async (rows: number[][], assessment: object | null = null) => {
    const outcome = { ...result.outcome, affine: fromRows(rows), assessment };
    const carried = [template.companions[0].id];
    return (
      await call('acceptResult', { outcome, warps: null, carried })
    ).layers[0].warnings.join();
  };
  const sphinx = [
    [-1, 0, 0, 0],
    [0, 0, 1, 0],
    [0, 1, 0, 0],
  ];
  const noseUp = [
    [1, 0, 0, 0],
    [0, 0, -1, 0],
    [0, 1, 0, 0],
  ];
  expect(made.layers[0].warnings).toEqual([]);
  expect(await placedBy(sphinx)).toMatch(/R is the template's left, A is its top.* S is its front/);
  expect(await placedBy(noseUp)).toMatch(/header, A is the template's bottom, S is its front/);
  expect(await placedBy(sphinx, { verdict: 'failed', reasons: [] })).not.toContain('header');
});

test('a kept transform carries an image to the template, and has a Jacobian', async () => {
  const { call, made, accept } = await served();
  await accept();
  const valueAt = async ([layer], mm: Vec3) => {
    const data = voxelsFromBytes(
      layer.voxelType,
      await call('imageVoxels', { layer: layer.id, frame: 0 }),
    );
    return data[offsetAt(layer.grid, mm)];
  };
  const request = { alignment: made.alignment.id, onto: 'template', layer: 1, smoothMm: 0 };
  for (const interpolation of ['linear', 'cubic']) {
    const carried = await call('carryLayer', { ...request, interpolation });
    expect(await valueAt(carried, [-4, 1, 2])).toBeCloseTo(ramp([-1, 3, 1]), 2);
  }
  expect(await valueAt(await call('jacobianLayer', request), [0, 0, 0])).toBeCloseTo(1, 4);
});

test('a removed template frees its voxels, and what was accepted from it still works', async () => {
  const { folder, call, state, template, made, accept } = await served();
  await accept();
  const { id: project, layers } = await state();
  await call('removeTemplate', { project, name: template.name });
  expect(await state()).toMatchObject({ templates: [], layers });
  expect(await call('labelVoxels', { layer: template.companions[0].id })).toEqual([]);
  const request = { alignment: made.alignment.id, onto: 'template', layer: 1, smoothMm: 0 };
  expect(await call('carryLayer', { ...request, interpolation: 'linear' })).toHaveLength(1);
  const again = await call('addTemplate', { path: join(folder, 'tpl'), voxelMm: 1 });
  expect(again.template.images[0].id).not.toBe(template.images[0].id);
});

test('both exports give a folder that "earbar apply" takes, and that ranks as a result', async () => {
  const { folder, path, call, made, accept, result } = await served();
  await accept();
  const request = { alignment: made.alignment.id, path: join(folder, 'one'), replace: false };
  await call('exportAlignment', request);
  expect(await call('exportAlignment', request)).toHaveProperty('existing');
  const outside = join(scratch(), 'out');
  await expect(call('exportAlignment', { ...request, path: outside })).rejects.toThrow(/outside/);
  expect(existsSync(outside)).toBe(false);

  const { written } = earbarJson('project', 'export', path, '-o', join(folder, 'all'));
  const record = written.find((each) => each.endsWith('alignment.json'));
  expect(JSON.parse(readFileSync(record, 'utf8'))).toMatchObject({
    scan: 'scan',
    settings: { smoothing: 2 },
  });
  writeFileSync(join(folder, 'in.csv'), 'name,x,y,z\nAC,-10,5,4\n');
  for (const [n, transform] of [request.path, join(record, '..')].entries()) {
    earbarJson('apply', transform, join(folder, 'in.csv'), '-o', join(folder, `${n}.csv`));
    const [{ worldMm }] = (await readPoints(ANY_FILE, join(folder, `${n}.csv`))).landmarks;
    expect(worldMm).toEqual([-13, 3, 5].map((mm) => expect.closeTo(mm, 4)));
  }
  const read = await call('readResult', { path: request.path, setup: result.outcome.setup });
  expect(read.outcome.affine).toEqual(result.outcome.affine);
  expect(read.outcome.quality.measures.pearson.value).toBeGreaterThan(0.99);
});
