import { join } from 'node:path';
import { scaleAndShift, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, voxelOfOffset, type Grid } from '../../core/geometry/grid.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';

export function gridAround([x, y, z]: Vec3, size = 24): Grid {
  const corner = [x, y, z].map((mm) => mm - (size - 1) / 2) as Vec3;
  return { dims: [size, size, size], affine: scaleAndShift([1, 1, 1], corner) };
}

export function writeSampled(path: string, grid: Grid, value: (worldMm: Vec3) => number) {
  const data = new Float32Array(voxelCount(grid)).map((_, n) =>
    value(transformPoint(grid.affine, voxelOfOffset(grid, n))),
  );
  return writeVolume(path, newVolume(grid, data));
}

/** A mottled ball of 9 mm, and an atlas whose label 7 is a 4 mm cube, 4 mm left of its middle. */
export async function writeBall(folder: string, middle: Vec3, [t1, atlas] = ['template', 'atlas']) {
  const write = (name: string, value: (mm: number[]) => number) =>
    writeSampled(join(folder, `${name}.nii`), gridAround(middle), (worldMm) =>
      value(worldMm.map((mm, axis) => mm - middle[axis])),
    );
  await write(t1, ([x, y, z]) =>
    Math.hypot(x, y, z) < 9
      ? 60 +
        x +
        20 * Math.sin(0.7 * x + 0.3 * z) +
        20 * Math.sin(0.5 * y + 1) * Math.cos(0.6 * z + 1)
      : 0,
  );
  await write(atlas, ([x, y, z]) => 7 * +[x + 4, y, z].every((mm) => Math.abs(mm) < 2));
  return folder;
}
