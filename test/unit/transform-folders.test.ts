import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { invert } from '../../core/geometry/affine.ts';
import { pointMapper, toFixed, toMoving } from '../../core/transform/transform.ts';
import { writeAffineFile } from '../../main/files/foreign-transforms.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readTransform, writeTransform } from '../../main/files/transforms.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { scratch } from '../support/scratch.ts';
import { expectNear, PROBES, SKEWED, volumeOf, wavyTransform } from '../support/transforms.ts';

const WAVY = wavyTransform();
const read = (path: string) => readTransform(ANY_FILE, path);

async function written(antsPrefix?: string) {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  await writeTransform(folder, WAVY);
  if (antsPrefix !== undefined) {
    rmSync(at('transform.json'));
    for (const name of readdirSync(folder)) renameSync(at(name), at(antsPrefix + name));
  }
  return { folder, at };
}

test('a folder gives back its spaces and every shift', async () => {
  const { fixed, moving, affine, warps } = await read((await written()).folder);
  expectNear(
    [...fixed!.grid.affine, ...moving!.grid.affine],
    [...WAVY.fixed.grid.affine, ...WAVY.moving.grid.affine],
    1e-12,
  );
  expectNear(affine, SKEWED, 1e-12);
  expectNear(warps!.forward.shiftsMm, [...WAVY.warps.forward.shiftsMm], 1e-12);
  expectNear(warps!.inverse.shiftsMm, [...WAVY.warps.inverse.shiftsMm], 1e-12);
});

test('warps of an earlier run are never used', async () => {
  const [{ folder, at }, other] = [await written(), await written()];
  await writeTransform(folder, { ...WAVY, warps: null });
  expect(existsSync(at('1Warp.nii.gz'))).toBe(false);
  copyFileSync(other.at('1Warp.nii.gz'), at('1Warp.nii.gz'));
  expect((await read(folder)).warps).toBeNull();
  await writeAffineFile(at('0GenericAffine.mat'), { affine: invert(SKEWED) });
  await expect(read(folder)).rejects.toThrow('something has replaced it');
});

test('a folder whose writing broke off is refused', async () => {
  const { folder, at } = await written();
  rmSync(at('1InverseWarp.nii.gz'));
  await expect(read(folder)).rejects.toThrow('1InverseWarp.nii.gz: There is no such file');
  mkdirSync(at('1InverseWarp.nii.gz'));
  await expect(writeTransform(folder, WAVY)).rejects.toThrow('1InverseWarp.nii.gz');
  await expect(read(folder)).rejects.toThrow('not written to the end');
});

test.each(['', 'sub-01', 'to_nmt_'])(
  'ANTs is read by its folder or the prefix "%s"',
  async (prefix) => {
    const { folder, at } = await written(prefix);
    const there = PROBES.map(pointMapper(toMoving(WAVY)));
    expect((await read(folder)).moving).toBeNull();
    rmSync(at(`${prefix}1InverseWarp.nii.gz`));
    await writeVolume(
      at(`${prefix}InverseWarped.nii.gz`),
      volumeOf(WAVY.moving, () => 0),
    );
    for (const path of [folder, at(prefix)]) {
      const transform = await read(path);
      expectNear(PROBES.map(pointMapper(toMoving(transform))), there, 1e-5);
      expectNear(there.map(pointMapper(toFixed(transform))), PROBES, 0.03);
      expect([transform.fixed!.grid.dims, transform.moving!.grid.dims]).toEqual([
        WAVY.fixed.grid.dims,
        WAVY.moving.grid.dims,
      ]);
    }
  },
);

test('a part of a run, or several runs, do not pass for one whole run', async () => {
  const { folder, at } = await written('a_');
  expect(await read(at('a_0GenericAffine.mat'))).toMatchObject({
    warps: null,
    warnings: [expect.stringContaining('a_1Warp.nii.gz beside it')],
  });
  expect((await read(at('a_1Warp.nii.gz'))).warnings.join()).toContain(
    'a_0GenericAffine.mat beside it',
  );
  copyFileSync(at('a_0GenericAffine.mat'), at('b_0GenericAffine.mat'));
  await expect(read(folder)).rejects.toThrow('Name one by its prefix');
  copyFileSync(at('a_1Warp.nii.gz'), at('d_0Warp.nii.gz'));
  copyFileSync(at('a_0GenericAffine.mat'), at('d_1GenericAffine.mat'));
  await expect(read(at('d_'))).rejects.toThrow('With d_1GenericAffine.mat');
  rmSync(at('a_1Warp.nii.gz'));
  await expect(read(at('a_'))).rejects.toThrow('forward warp is missing');
  await expect(read(at('c_'))).rejects.toThrow('no such file');
  await expect(readTransform({ roots: [scratch()], uploads: [] }, at('b_'))).rejects.toThrow(
    'outside the folders',
  );
});
