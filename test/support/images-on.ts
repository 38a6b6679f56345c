import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import { newVolume } from '../../core/volume.ts';
import { seeded } from './animals.ts';
import { centresOf } from './grids.ts';

/** Makes images on one grid from their values in the world. */
export function imagesOn(grid: Grid) {
  const centres = centresOf(grid);
  const mask = (holds: (mm: Vec3) => boolean) => Uint8Array.from(centres, (mm) => +holds(mm));
  /** Shaded 2:1 from left to right, and noisy where it is not 0. */
  const scan = (valueAt: (mm: Vec3) => number, noise = 0.1) => {
    const random = seeded(1);
    const shaded = (mm: Vec3) => valueAt(mm) * 2 ** (mm[0] / 40) * (1 + noise * (random() - 0.5));
    return newVolume(grid, Float32Array.from(centres, shaded));
  };
  return { mask, scan };
}
