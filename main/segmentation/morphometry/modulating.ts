import { determinant } from '../../../core/geometry/affine.ts';
import { blurred } from '../../../core/geometry/blur.ts';
import { voxelSizeMm, voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { toMoving, type Space, type Transform } from '../../../core/transform/transform.ts';
import { newHeader, newVolume, type Volume } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import type { Image } from '../../../native/sampling.ts';
import { shrink, valuesOn } from '../../registration/pyramid.ts';
import { headerOn, valuesOf } from '../../registration/resample.ts';
import { jacobianMap } from '../../registration/warps.ts';

/** That of the tissue maps in McLaren et al. (2009). */
export const DEFAULT_FWHM_MM = 1;
const FWHM_PER_SIGMA = Math.sqrt(8 * Math.LN2);
const MOST_CHANGE = 0.02;

export interface Modulated {
  volume: Volume;
  /** How much tissue the map holds, on the scan's grid and on the template's. */
  nativeMm3: number;
  modulatedMm3: number;
  warnings: string[];
}

function totalMm3({ grid, values }: Image): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum * voxelVolumeMm3(grid);
}

/**
 * Carries maps of the scan, which is moving, onto a grid of the template. Each value is multiplied by the
 * scan's volume that its voxel stands for, so that a sum over any region is the animal's own volume of tissue.
 */
export function modulatedMaps<Name extends string>(
  maps: Record<Name, Volume>,
  transform: Transform,
  onto: Space,
  fwhmMm: number,
  context: Context,
): Record<Name, Modulated> {
  const [{ grid }, mapping] = [onto, toMoving(transform)];
  const jacobian = jacobianMap(mapping, onto, context).data;
  const scale = determinant(transform.affine);
  const [hand, coarseMm] = [Math.sign(scale), Math.cbrt(voxelVolumeMm3(grid) * Math.abs(scale))];
  const entries = Object.entries<Volume>(maps).map(([name, map]) => {
    const own = { grid: map.grid, values: valuesOf(map, 0, true) };
    for (let at = 0; at < own.values.length; at++)
      if (!Number.isFinite(own.values[at])) own.values[at] = 0;
    // Voxels much finer than the template's would otherwise be skipped.
    const isFine = 1.4 * Math.min(...voxelSizeMm(map.grid)) < coarseMm;
    const source = isFine ? shrink(own, 0, context, { detailMm: coarseMm }) : own;
    const carried = valuesOn(grid, mapping, source, 0, context);
    for (let at = 0; at < carried.length; at++) carried[at] *= Math.max(0, hand * jacobian[at]);
    const values = blurred(grid, carried, fwhmMm / FWHM_PER_SIGMA);
    const [nativeMm3, modulatedMm3] = [totalMm3(own), totalMm3({ grid, values })];
    const warning = `The ${name} map holds ${rounded(nativeMm3, 0)} mm³ in the scan and ${rounded(modulatedMm3, 0)} mm³ in the template. Part of it lies beyond the template's grid, or the transform is not this scan's.`;
    const isKept = Math.abs(modulatedMm3 - nativeMm3) <= MOST_CHANGE * Math.abs(nativeMm3);
    const volume = newVolume(grid, values, headerOn(onto, newHeader(grid, 'Modulated tissue')));
    return [name, { volume, nativeMm3, modulatedMm3, warnings: isKept ? [] : [warning] }];
  });
  return Object.fromEntries(entries) as Record<Name, Modulated>;
}
