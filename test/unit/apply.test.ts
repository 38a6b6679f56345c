import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  compose,
  determinant,
  invert,
  scaleAndShift,
  transformPoint,
} from '../../core/geometry/affine.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { faceNormal } from '../../core/mesh/measures.ts';
import { pointMapper, toMoving, type Transform } from '../../core/transform/transform.ts';
import { newVolume } from '../../core/volume.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeTransform } from '../../main/files/transforms.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { centresOf } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import {
  expectNear,
  PROBES,
  SKEWED,
  tiltedSpace,
  volumeOf,
  wavyTransform,
} from '../support/transforms.ts';
import { read, readAtlas } from '../support/volumes.ts';

const WAVY = wavyTransform();
const ramp = ([x, y, z]: Vec3) => 100 + 2 * x - 3 * y + z / 2;

async function folderWith(transforms: Record<string, Transform>) {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  for (const [name, each] of Object.entries(transforms)) await writeTransform(at(name), each);
  return at;
}

/** Compares the voxels within 5 mm of the origin, which every grid here holds. */
async function expectValues(
  path: string,
  value: (worldMm: Vec3) => number,
  within: number,
  frame = 0,
) {
  const { grid, data } = await read(path);
  const centres = centresOf(grid);
  const inner = [...centres.keys()].filter((n) => Math.hypot(...centres[n]) < 5);
  expectNear(
    inner.map((n) => data[frame * centres.length + n]),
    inner.map((n) => value(centres[n])),
    within,
  );
}

test('every frame of a volume is carried, and back', async () => {
  const at = await folderWith({ t: WAVY });
  const { grid, header, data } = volumeOf(WAVY.moving, ramp);
  const frames = Float32Array.from([...data, ...data.map((value) => -value)]);
  await writeVolume(at('in.nii'), newVolume(grid, frames, { ...header, extraDims: [2] }));
  expect(
    earbar('apply', at('t'), at('in.nii'), '-o', at('out.nii'), '--interpolation', 'cubic').stderr,
  ).toBe('');
  await expectValues(at('out.nii'), (p) => -ramp(pointMapper(toMoving(WAVY))(p)), 0.02, 1);
  expect(earbar('apply', at('t'), at('out.nii'), '-o', at('back.nii'), '--inverse').stderr).toBe(
    '',
  );
  await expectValues(at('back.nii'), ramp, 0.1);
  expect(earbar('apply', at('t'), at('out.nii'), '-o', at('again.nii')).stderr).toMatch(
    /field of view of the fixed image.*--inverse/,
  );
  expect(earbar('apply', at('t'), at('in.nii'), '-o', at('t/1Warp.nii.gz')).stderr).toContain(
    'It is an input',
  );
});

test('a chain carries a volume and points the same way', async () => {
  const shift = scaleAndShift([1, 0.9, 1.1], [1, 2, -1]);
  const third = tiltedSpace(30, 0.1);
  const at = await folderWith({
    a: { ...WAVY, warps: null },
    b: { fixed: third, moving: WAVY.fixed, affine: shift, warps: null },
    c: { fixed: third, moving: WAVY.moving, affine: compose(shift, shift), warps: null },
  });
  const whole = compose(compose(SKEWED, shift), invert(compose(shift, shift)));
  const chain = ['--then', at('b'), '--then', `inverse:${at('c')}`];
  await writeVolume(at('in.nii'), volumeOf(WAVY.moving, ramp));
  expect(earbar('apply', at('a'), at('in.nii'), '-o', at('out.nii'), ...chain).stderr).toBe('');
  await expectValues(at('out.nii'), (p) => ramp(transformPoint(whole, p)), 1e-3);
  writeFileSync(at('in.csv'), `r,a,s\n${PROBES.map((p) => transformPoint(whole, p)).join('\n')}`);
  earbarJson('apply', at('a'), at('in.csv'), '-o', at('out.mrk.json'), ...chain);
  const { landmarks } = earbarJson('info', at('out.mrk.json'));
  expectNear(
    landmarks.map(({ worldMm }) => worldMm),
    PROBES,
    1e-9,
  );
  writeFileSync(at('far.csv'), 'r,a,s\n0,0,0\n90,0,0');
  expect(earbar('apply', at('a'), at('far.csv'), '-o', at('out.csv')).stderr).toContain(
    '50% of its points outside',
  );
});

test.each([[[]], [['--labels', '--smooth', '2']], [['--interpolation', 'nearest']]])(
  'labels keep their ids, levels and names with %j',
  async (options) => {
    const at = await folderWith({ t: WAVY });
    const { grid, header } = WAVY.moving;
    const fine = centresOf(grid).map(([x]) => (x > 0 ? 16777217 : 7));
    const levels = Uint32Array.from([...fine.map(() => 1), ...fine]);
    await writeVolume(at('in.nii'), newVolume(grid, levels, { ...header, extraDims: [2] }));
    writeFileSync(at('names.csv'), 'id,name\n1,brain\n7,left\n16777217,right\n');
    const { stderr } = earbar(
      'apply',
      at('t'),
      at('in.nii'),
      '-o',
      at('out.nii'),
      '--table',
      at('names.csv'),
      ...options,
    );
    expect(stderr.includes('evidently holds labels')).toBe(options.length === 0);
    const { atlas } = await readAtlas(at('out.nii'));
    expect([...new Set(atlas.ids)].sort((a, b) => a - b)).toEqual([0, 7, 16777217]);
    expect(atlas.header.qform).toEqual(WAVY.fixed.grid.affine.map((v) => expect.closeTo(v, 4)));
    const names = earbarJson('where', at('out.nii'), '--at=-6,0,0').map(({ name }) => name);
    expect(names).toEqual(['brain', 'left']);
  },
);

test('a mirrored mesh keeps its faces outward and its vertices in order', async () => {
  const at = await folderWith({
    t: { ...WAVY, affine: scaleAndShift([-1, 1, 1], [0, 0, 0]), warps: null },
  });
  writeFileSync(at('in.obj'), 'v 1 0 0\nv 1 1 0\nv 1 0 1\nf 1 2 3\n');
  earbarJson('apply', at('t'), at('in.obj'), '-o', at('out.gii'));
  const mesh = await readMesh(ANY_FILE, at('out.gii'));
  expectNear(mesh.points, [-1, 0, 0, -1, 1, 0, -1, 0, 1], 1e-9);
  expectNear(faceNormal(mesh, 0), [-1, 0, 0], 1e-9);
  earbarJson('convert', at('out.gii'), at('out.stl'));
  expect(earbarJson('info', at('out.stl'))).toMatchObject({
    vertices: 3,
    triangles: 1,
    areaMm2: 0.5,
    closed: false,
  });
});

test("another program's affine needs its images, and then does the same", async () => {
  const at = await folderWith({ t: { ...WAVY, warps: null } });
  await writeVolume(at('in.nii'), volumeOf(WAVY.moving, ramp));
  await writeVolume(at('ref.nii'), volumeOf(WAVY.fixed, ramp));
  for (const name of ['a.fsl.mat', 'a.aff12.1D', 'a.tfm']) {
    earbarJson('transform', 'convert', at('t'), at(name));
    const apply = (...more: string[]) =>
      earbar('apply', at(name), at('in.nii'), '-o', at(`${name}.nii`), ...more);
    expect(apply().stderr).toMatch(/--like|--moving/);
    expect(existsSync(at(`${name}.nii`))).toBe(false);
    expect(apply('--moving', at('in.nii'), '--fixed', at('ref.nii')).stderr).toBe('');
    await expectValues(at(`${name}.nii`), (p) => ramp(transformPoint(SKEWED, p)), 1e-3);
  }
});

test('the Jacobian is the derivative of the formula', async () => {
  const at = await folderWith({ t: WAVY, a: { ...WAVY, warps: null } });
  const ofWarp = ([x, y, z]: Vec3) =>
    1 - (Math.cos(y / 6) / 6) * ((0.8 * Math.sin(z / 7)) / 7) * 0.12 * Math.cos(x / 5 + 1);
  earbarJson('transform', 'jacobian', at('t'), '-o', at('j.nii'));
  await expectValues(at('j.nii'), (p) => determinant(SKEWED) * ofWarp(p), 4e-4);
  earbarJson('transform', 'jacobian', at('t'), '-o', at('j.nii'), '--warp-only');
  await expectValues(at('j.nii'), ofWarp, 4e-4);
  const { min, max } = earbarJson('transform', 'jacobian', at('a'), '-o', at('j.nii'), '--inverse');
  expectNear([min, max], [1 / determinant(SKEWED), 1 / determinant(SKEWED)], 1e-4);
});
