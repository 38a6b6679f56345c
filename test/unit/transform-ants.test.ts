import { execFileSync } from 'node:child_process';
import { afterAll, describe, expect, test } from 'vitest';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { writeTransform } from '../../main/files/transforms.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbarJson } from '../support/cli.ts';
import { centresOf } from '../support/grids.ts';
import { hasAnts } from '../support/peers.ts';
import { newFolder } from '../support/places.ts';
import { volumeOf, wavyTransform } from '../support/transforms.ts';
import { read } from '../support/volumes.ts';

const folder = newFolder();
afterAll(folder.remove);
const path = (name: string) => `${folder.path}/${name}`;
const ants = (program: string, args: string) =>
  execFileSync(program, ['-d', '3', ...args.split(' ')], { cwd: folder.path });

const pattern = ([x, y, z]: Vec3) => 200 + 3 * x + 60 * Math.sin(y / 3) * Math.cos(z / 4 + x / 5);
const transform = wavyTransform();
await writeVolume(path('fixed.nii'), volumeOf(transform.fixed, pattern));
await writeVolume(
  path('moving.nii'),
  volumeOf(transform.moving, ([x, y, z]) => pattern([x + 1, y + Math.sin(z / 5), 1.05 * z])),
);

async function expectBothWays(run: string) {
  const [affine, common] = [`${run}0GenericAffine.mat`, '-n Linear -o theirs.nii'];
  const ways = [
    ['moving.nii', 'fixed.nii', `-t ${run}1Warp.nii.gz -t ${affine}`],
    ['fixed.nii', 'moving.nii', `-t [${affine},1] -t ${run}1InverseWarp.nii.gz`, '--inverse'],
  ];
  for (const [from, onto, chain, ...flags] of ways) {
    ants('antsApplyTransforms', `-i ${from} -r ${onto} ${chain} ${common}`);
    earbarJson(
      'apply',
      path(run),
      path(from),
      '--like',
      path(onto),
      '-o',
      path('ours.nii'),
      ...flags,
    );
    const [ours, theirs] = await Promise.all(
      ['ours.nii', 'theirs.nii'].map(path).map((p) => read(p)),
    );
    const gaps = centresOf(ours.grid).flatMap((centre, at) =>
      Math.hypot(...centre) < 7 ? Math.abs(ours.data[at] - theirs.data[at]) : [],
    );
    expect(gaps.length).toBeGreaterThan(500);
    expect(theirs.data.some((value) => value > 200)).toBe(true);
    expect(Math.max(...gaps)).toBeLessThan(0.01);
  }
}

describe.skipIf(!hasAnts)('by ANTs, between oblique grids of either hand', () => {
  test("Earbar's folder carries an image to the same place, both ways", async () => {
    await writeTransform(path('own'), transform);
    await expectBothWays('own/');
  });

  test('the files of a SyN run are read as ANTs reads them', async () => {
    const stage = '-m MeanSquares[fixed.nii,moving.nii] -c 15 -f 1 -s 0';
    ants('antsRegistration', `-o syn -t Affine[0.1] ${stage} -t SyN[0.2] ${stage}`);
    await expectBothWays('syn');
  });
});
