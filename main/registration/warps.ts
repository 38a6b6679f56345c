import { compose, determinant, scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelCount, voxelSizeMm, type Grid } from '../../core/geometry/grid.ts';
import type { Mapping, Space, Warp } from '../../core/transform/transform.ts';
import { newHeader, newVolume, type Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { invertShifts, spannedVolumes } from '../../native/warping.ts';
import { carryCentres } from './carrying.ts';

const INVERSE_TOLERANCE_VOXELS = 0.005;
const SLICES_AT_ONCE = 16;

export function invertWarp(warp: Warp, context: Context): Warp {
  const toleranceMm = INVERSE_TOLERANCE_VOXELS * Math.min(...voxelSizeMm(warp.grid));
  return { grid: warp.grid, shiftsMm: invertShifts(warp, toleranceMm, context) };
}

/** How many times larger each voxel of `onto` is once the mapping has carried it. */
export function jacobianMap(mapping: Mapping, onto: Space, context: Context): Volume {
  const { grid } = onto;
  const [[nx, ny, nz], own] = [grid.dims, determinant(grid.affine)];
  const data = new Float32Array(voxelCount(grid));
  for (let first = 0; first < nz; first += SLICES_AT_ONCE) {
    const depth = Math.min(SLICES_AT_ONCE, nz - first);
    // A margin gives every voxel a neighbour on each side.
    const slab: Grid = {
      dims: [nx + 2, ny + 2, depth + 2],
      affine: compose(grid.affine, scaleAndShift([1, 1, 1], [-1, -1, first - 1])),
    };
    const volumes = new Float32Array(voxelCount(slab));
    spannedVolumes(slab.dims, carryCentres(slab, mapping, context), volumes, context);
    for (let k = 0, to = nx * ny * first; k < depth; k++) {
      for (let j = 0; j < ny; j++) {
        const from = 1 + (nx + 2) * (j + 1 + (ny + 2) * (k + 1));
        for (let i = 0; i < nx; i++) data[to++] = volumes[from + i] / own;
      }
    }
  }
  const { sformCode, qformCode, qform, space } = onto.header;
  const header = newHeader(grid, 'Jacobian determinant');
  return newVolume(grid, data, { ...header, sformCode, qformCode, qform, space });
}
