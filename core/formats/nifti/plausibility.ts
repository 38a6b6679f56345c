import { perAxis } from '../../geometry/affine.ts';
import { boundsMm, type Grid } from '../../geometry/grid.ts';
import type { Voxels } from '../../repair/content.ts';
import { falseSize } from '../../repair/head-size.ts';
import { rounded } from '../../wording.ts';

export function falseSizeWarnings(volume: Voxels): string[] {
  const doubt = widthWarnings(volume.grid).length === 0 && falseSize(volume);
  return doubt ? [doubt.text] : [];
}

export function widthWarnings(grid: Grid): string[] {
  const { min, max } = boundsMm(grid);
  const widthMm = Math.max(...perAxis((axis) => max[axis] - min[axis]));
  if (widthMm <= 1000 && widthMm >= 1) return [];
  return [
    `The volume is ${rounded(widthMm)} mm across, which is no head. Check its voxel size and units.`,
  ];
}
