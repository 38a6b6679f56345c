import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { PROXY_VARIABLES, sha256 } from './mirror.ts';

const NAME = 'NMT_v2.1_sym';

/** A .tgz in NMT's layout, of volumes with 512 voxels. */
export async function tinyPackage(cwd: string) {
  const grid = { dims: [8, 8, 8] as Vec3, affine: scaleAndShift([8, 8, 8], [-28, -28, -28]) };
  const contents = {
    [NAME]: (n: number) => n * 1.37,
    [`${NAME}_brainmask`]: (n: number) => +(n > 99),
    [`CHARM_in_${NAME}`]: (n: number) => n % 3,
  };
  for (const [name, value] of Object.entries(contents)) {
    const voxels = new Float32Array(512).map((_, n) => value(n));
    await writeVolume(join(cwd, NAME, NAME, `${name}.nii.gz`), newVolume(grid, voxels));
  }
  const file = join(cwd, 'package.tgz');
  await create({ cwd, file, gzip: true }, [NAME]);
  return readFileSync(file);
}

/** The environment that has Earbar take these bytes from a test's mirror. */
export function mirrorVariables(url: string, bytes: Buffer) {
  return {
    ...Object.fromEntries(PROXY_VARIABLES.map((name) => [name, ''])),
    EARBAR_DOWNLOAD_MIRROR: url,
    EARBAR_DOWNLOAD_SHA256: sha256(bytes),
  };
}
