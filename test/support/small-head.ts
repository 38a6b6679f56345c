import { join } from 'node:path';
import { TISSUE } from '../../core/demo/head.ts';
import { compose, IDENTITY, scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { boxOfMask } from '../../core/mask.ts';
import { newHeader, newVolume, type VoxelArray } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { demoCopy } from './demo.ts';
import { indicesOf } from './grids.ts';
import { SPHINX } from './posed-head.ts';

const STEP = 3;
const MARGIN = 4;

/** The demo's brain and what lies close around it, at 1.5 mm: a template folder, and a scan in the sphinx position. */
export async function smallHead(folder: string) {
  const head = demoCopy();
  const { dims, affine } = head.t1.grid;
  const inBrain = (id: number) => id > 0 && id <= TISSUE.white;
  const { min, max } = boxOfMask(
    dims,
    head.tissue.ids.map((id) => +inBrain(id)),
  )!;
  const first = min.map((n) => Math.max(0, n - MARGIN * STEP)) as Vec3;
  const last = max.map((n, a) => Math.min(dims[a] - 1, n + MARGIN * STEP));
  const grid = {
    dims: last.map((n, a) => Math.floor((n - first[a]) / STEP) + 1) as Vec3,
    affine: compose(affine, scaleAndShift([STEP, STEP, STEP], first)),
  };
  const kept = indicesOf(grid).map((index) => {
    const [i, j, k] = index.map((n, a) => first[a] + STEP * n);
    return i + dims[0] * (j + dims[1] * k);
  });
  const t1 = Int16Array.from(kept, (at) => head.t1.data[at]);
  const [all, ids] = [head.tissue, head.atlas].map((each) =>
    Uint8Array.from(kept, (at) => each.ids[at]),
  );
  const tissue = all.map((id) => (inBrain(id) ? id : 0));
  const path = (name: string) => join(folder, name);
  const write = (name: string, data: VoxelArray, pose = SPHINX) =>
    writeVolume(path(name), newVolume({ ...grid, affine: compose(pose, grid.affine) }, data));

  await write('demo/template.nii', t1, IDENTITY);
  await write('demo/brainmask.nii', tissue.map(Math.sign), IDENTITY);
  await write('demo/segmentation.nii', tissue, IDENTITY);
  const atlas = { grid, header: newHeader(grid), ids, table: head.atlas.table };
  await writeAtlas(path('demo/regions.nii'), atlas, true);
  await write('scan.nii', t1);
  return { path };
}
