import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TISSUE } from '../../core/demo/head.ts';
import { compose, fromRows, scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import type { Affine, Vec3 } from '../../core/geometry/affine.ts';
import { newHeader, newVolume, type VoxelArray } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { demoCopy } from './demo.ts';
import { indicesOf } from './grids.ts';

/** From template to scan: the quarter turn of the sphinx position, and an origin 40 mm off. */
export const SPHINX = fromRows([
  [1, 0, 0, 12],
  [0, 0, -1, -35],
  [0, 1, 0, 15],
]);

export const SITES: Vec3[] = [
  [-11.5, 19.5, 16.5],
  [20, 0, 25],
  [0, 38, 22],
  [3, -10, 8],
];

export function writeSites(path: string, pose: Affine) {
  const rows = SITES.map((site, n) => `site${n},${transformPoint(pose, site)}`);
  writeFileSync(path, ['label,r,a,s', ...rows].join('\n'));
}

/**
 * The demo head at 1 mm as a template folder, and as scans that differ from it only in their
 * headers. So the right transform is known, and every carried voxel should keep its label.
 */
export async function posedHead(folder: string) {
  const head = demoCopy();
  const [nx, ny, nz] = head.t1.grid.dims;
  const grid = {
    dims: [nx / 2, ny / 2, nz / 2] as Vec3,
    affine: compose(head.t1.grid.affine, scaleAndShift([2, 2, 2], [0, 0, 0])),
  };
  const kept = indicesOf(grid).map(([i, j, k]) => 2 * (i + nx * (j + ny * k)));
  const image = (data: VoxelArray) => Int16Array.from(kept, (at) => data[at]);
  const [t1, t2] = [image(head.t1.data), image(head.t2.data)];
  const ids = Uint8Array.from(image(head.atlas.ids));
  const mask = Uint8Array.from(image(head.tissue.ids), (id) => +(id > 0 && id <= TISSUE.white));
  const path = (name: string) => join(folder, name);
  const write = (name: string, data: VoxelArray, pose: Affine) =>
    writeVolume(path(name), newVolume({ ...grid, affine: compose(pose, grid.affine) }, data));

  const still = scaleAndShift([1, 1, 1], [0, 0, 0]);
  await write('demo/template.nii', t1, still);
  await write('demo/brainmask.nii', mask, still);
  const { table } = head.atlas;
  await writeAtlas(path('demo/regions.nii'), { grid, header: newHeader(grid), ids, table }, true);
  await write('scan.nii', t1, SPHINX);
  writeSites(path('fixed.csv'), still);
  writeSites(path('moving.csv'), SPHINX);
  return { path, write, grid, t1, t2, ids, mask, table, still };
}

export function dice(a: ArrayLike<number>, b: ArrayLike<number>) {
  let [both, sum] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    both += +(a[at] > 0 && a[at] === b[at]);
    sum += +(a[at] > 0) + +(b[at] > 0);
  }
  return (2 * both) / sum;
}
