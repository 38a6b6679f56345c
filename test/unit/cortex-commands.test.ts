import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { checkParameters } from '../../core/api/fields.ts';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { corticalMesh, moveMesh, statedSide, statedState } from '../../core/mesh/stored.ts';
import { newVolume } from '../../core/volume.ts';
import { readMesh, writeMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVertexData } from '../../main/files/vertex-data.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { surfaceBuild } from '../../main/operations/cortex/build.ts';
import { cancel } from '../../native/control.ts';
import { ballsAt, BALL_X, encloses, phantom, phantomGrid } from '../support/brains.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { contextWith, ORDERS } from '../support/grids.ts';
import { newFolder } from '../support/places.ts';
import { ballMesh, correlation, meanOf } from '../support/sheets.ts';

const { path: folder, remove } = newFolder();
afterAll(remove);
const at = (name: string) => join(folder, name);
const has = (program: string) => !spawnSync(program, ['-help']).error;
const valuesIn = async (name: string) => (await readVertexData(ANY_FILE, at(name))).maps[0].values;

async function saved(name: string, classAt: (mm: Vec3) => number, grid = phantomGrid(ORDERS[1])) {
  await writeVolume(at(name), newVolume(grid, Uint8Array.from(phantom(classAt, grid).ids)));
  return at(name);
}

let data;
beforeAll(async () => {
  const seg = await saved('seg.nii', (mm) => 10 * ballsAt(mm));
  const out = await saved('out.nii', ([x]) => +(x > 9.5), phantomGrid(ORDERS[0], 1));
  const flags = [
    '--grey',
    '20',
    '--white',
    '30',
    '--exclude',
    out,
    '--max-thickness',
    '3',
    '--midline',
    '0',
  ];
  data = earbarJson('surface', 'build', seg, ...flags, '-o', at('built'));
}, 60_000);

test('a build names the side and the state of each file, and heeds its mask', async () => {
  expect(readdirSync(at('built')).sort()).toEqual(data.files.toSorted());
  expect(data.files).toHaveLength(18);
  for (const [side, sign] of [
    ['left', -1],
    ['right', 1],
  ] as const) {
    for (const state of ['white', 'mid', 'pial', 'inflated']) {
      const mesh = await readMesh(ANY_FILE, at(`built/${side[0]}h.${state}.surf.gii`));
      expect([statedSide(mesh), statedState(mesh)]).toEqual([side, state]);
      expect(encloses(mesh, [sign * BALL_X, 0, 0])).toBe(true);
      if (state === 'pial') expect(encloses(mesh, [sign * 12, 0, 0])).toBe(side === 'left');
    }
  }
  expect(data.hemispheres[0].meanThicknessMm).toBeGreaterThan(1.5);
});

test.skipIf(!has('wb_command') || !has('gifti_tool'))(
  'Workbench and gifti_tool accept a build',
  async () => {
    for (const name of data.files.slice(0, 9)) {
      const said = (program: string, ...args: string[]) =>
        execFileSync(program, [...args, at(`built/${name}`)], { encoding: 'utf8', stdio: 'pipe' });
      expect(said('gifti_tool', '-gifti_test', '-infile')).toMatch(/is VALID/);
      expect(said('wb_command', '-file-information')).toMatch(/CortexLeft/);
    }
    const mid = at('built/lh.mid.surf.gii');
    execFileSync('wb_command', ['-surface-vertex-areas', mid, at('area.shape.gii')]);
    execFileSync('wb_command', ['-surface-curvature', mid, '-mean', at('mean.shape.gii')]);
    const [area, theirs] = [
      await valuesIn('built/lh.area.shape.gii'),
      await valuesIn('area.shape.gii'),
    ];
    expect(Math.max(...area.map((mm2, v) => Math.abs(mm2 - theirs[v])))).toBeLessThan(1e-4);
    // Workbench's is positive on gyri.
    expect(
      correlation(await valuesIn('built/lh.curvature.shape.gii'), await valuesIn('mean.shape.gii')),
    ).toBeLessThan(-0.9);
  },
);

test('surfaces that exist are measured and inflated, whichever way their faces look', async () => {
  const ball = (mm: number, divisions = 20) =>
    moveMesh(
      ballMesh(() => mm, divisions),
      ([x, y, z]) => [x - 20, y, z],
      true,
    );
  await writeMesh(at('white.gii'), corticalMesh(ball(8), 'white', 'left'));
  await writeMesh(at('pial.gii'), corticalMesh(ball(10), 'pial', 'left'));
  await writeMesh(at('coarse.gii'), ball(10, 5));
  await writeMesh(at('other.gii'), corticalMesh(ball(10), 'pial', 'right'));
  const measure = (...flags: string[]) =>
    earbar('surface', 'measure', at('white.gii'), ...flags, '-o', at('measured'));
  expect(measure('--pial', at('pial.gii')).stderr).toMatch(/look inwards/);
  expect(meanOf(await valuesIn('measured/lh.thickness.shape.gii'))).toBeCloseTo(2, 3);
  expect(meanOf(await valuesIn('measured/lh.curvature.shape.gii'))).toBeCloseTo(-1 / 8, 2);
  expect(measure('--pial', at('coarse.gii')).stderr).toMatch(/102 vertices, but .* 1,602/);
  expect(measure('--pial', at('other.gii')).stderr).toMatch(/right hemisphere/);
  const { side, areaMm2 } = earbarJson(
    'surface',
    'inflate',
    at('pial.gii'),
    '-o',
    at('open.surf.gii'),
  );
  expect([side, Math.round(areaMm2 / Math.PI / 10)]).toEqual(['left', 40]);
  expect(earbar('surface', 'inflate', at('open.surf.gii'), '-o', at('again.gii')).stderr).toMatch(
    /It is inflated/,
  );
});

test('a build stops when it is cancelled, and refuses a head of the wrong size', () => {
  const [atlas, context] = [phantom(ballsAt), contextWith()];
  const run = (value: object) =>
    surfaceBuild.run(
      { segmentation: { name: 'a', path: 'a.nii', value } },
      checkParameters(surfaceBuild, {}),
      context,
    );
  const huge = { ...atlas.grid, affine: scaleAndShift([5, 5, 5], [0, 0, 0]) };
  expect(() => run({ ...atlas, grid: huge })).toThrow(/^a.nii: .* span 2\d\d mm/);
  cancel(context.control);
  expect(() => run(atlas)).toThrow(/cancel/i);
});
