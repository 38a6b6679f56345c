import { join } from 'node:path';
import { scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset } from '../../core/geometry/grid.ts';
import { newLabel } from '../../core/labels/table.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';

export const MARKUP = '<img src=x onerror=alert(1)>';

function sample(grid, array, value) {
  return array.map((_, n) => value(transformPoint(grid.affine, voxelOfOffset(grid, n)), n));
}

/**
 * Two images stored LAS, one bright on the left and one on the right, and labels on a finer RAS
 * grid: on the left a red 8 mm cube at (-10, 6, 8), and a blue speck at (-10, 6, -8).
 */
export async function writePhantom(folder: string, formCode = 1) {
  const paths = ['t1.nii.gz', 't2.nii.gz', 'labels.nii.gz'].map((name) => join(folder, name));
  const coarse = { dims: [40, 40, 40], affine: scaleAndShift([-1, 1, 1], [19.5, -19.5, -19.5]) };
  for (const n of [0, 1]) {
    const value = ([x]) => (x < 0 === (n === 0) ? 100.5 : 20.1);
    await writeVolume(paths[n], newVolume(coarse, sample(coarse, new Float32Array(64_000), value)));
  }
  const grid = {
    dims: [80, 80, 80],
    affine: scaleAndShift([0.5, 0.5, 0.5], [-19.75, -19.75, -19.75]),
  };
  const within = (point, centre, mm) =>
    point.every((value, axis) => Math.abs(value - centre[axis]) < mm);
  const ids = sample(grid, new Uint8Array(voxelCount(grid)), (point) =>
    within(point, [-10, 6, 8], 4) ? 1 : within(point, [-10, 6, -8], 0.5) ? 2 : 0,
  );
  const labels = [
    newLabel(1, { name: 'Cube', colour: '#ff0000' }),
    newLabel(2, { name: MARKUP, colour: '#0000ff' }),
  ];
  const header = { ...newHeader(grid), sformCode: formCode, qformCode: formCode };
  await writeAtlas(paths[2], { grid, header, ids, table: { levels: 1, labels } }, false);
  return paths;
}
