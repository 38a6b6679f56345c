import { compose, scaleAndShift } from '../../core/geometry/affine.ts';
import { TIE_NUDGE_MM, voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { capacityOf, newLabelArray, type Atlas } from '../../core/labels/atlas.ts';
import { sphereSteps } from '../../core/labels/sphere.ts';
import type { Mapping, Space } from '../../core/transform/transform.ts';
import { frameCount, frameOf, newVolume, VOXEL_ARRAYS, voxelTypeOf } from '../../core/volume.ts';
import type { Header, Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { modeFilter } from '../../native/kernels.ts';
import { fitSpline, sampleValues, sampleVoxels, type Image } from '../../native/sampling.ts';
import { forEachSlab } from './carrying.ts';

export type Interpolation = 'nearest' | 'linear' | 'cubic';

/** What the values mean comes from their source, and where they lie from the new space. */
export function headerOn(
  { header: { sformCode, qformCode, qform, space } }: Space,
  own: Header,
): Header {
  return { ...own, sformCode, qformCode, qform, space };
}

/** Decides a point on the face between two voxels as `nearestVoxel` does. */
function nudged({ dims, affine }: Grid): Grid {
  const back = scaleAndShift([1, 1, 1], [-TIE_NUDGE_MM, -TIE_NUDGE_MM, -TIE_NUDGE_MM]);
  return { dims, affine: compose(back, affine) };
}

/** One frame's scaled values. They are the volume's own array unless `copy` is set. */
export function valuesOf(volume: Volume, frame: number, copy: boolean): Float32Array {
  const [stored, { slope, intercept }] = [frameOf(volume, frame), volume.scale];
  if (slope === 1 && intercept === 0) {
    return stored instanceof Float32Array && !copy ? stored : new Float32Array(stored);
  }
  const values = new Float32Array(stored.length);
  for (let n = 0; n < values.length; n++) values[n] = stored[n] * slope + intercept;
  return values;
}

/** 0, except around a CT in Hounsfield units, where 0 would be water. */
export function valueOutside(values: Float32Array): number {
  const AIR = -1000;
  let [air, below, seen] = [0, 0, 0];
  for (let n = 0; n < values.length; n += 101, seen++) {
    if (Math.abs(values[n] - AIR) < 50) air++;
    else if (values[n] < -200 && values[n] > AIR) below++;
  }
  return air > seen / 10 && air > below ? AIR : 0;
}

/** `mapping` carries the points of `onto` into the volume's space. Every frame is resampled once. */
export function resampleVolume(
  volume: Volume,
  mapping: Mapping,
  onto: Space,
  interpolation: Interpolation,
  context: Context,
): Volume {
  const [size, frames] = [voxelCount(onto.grid), frameCount(volume.header)];
  const keepsType = interpolation === 'nearest' && volume.scale.intercept === 0;
  const data = new VOXEL_ARRAYS[keepsType ? voxelTypeOf(volume.data) : 'float32'](size * frames);
  for (let frame = 0; frame < frames; frame++) {
    const result = data.subarray(frame * size, (frame + 1) * size);
    if (interpolation === 'nearest') {
      const voxels = keepsType ? frameOf(volume, frame) : valuesOf(volume, frame, false);
      forEachSlab(onto.grid, mapping, context, (points, start, end) => {
        const part = result.subarray(start, end);
        sampleVoxels('Nearest', nudged(volume.grid), voxels, points, part, context);
      });
      continue;
    }
    const cubic = interpolation === 'cubic';
    const image: Image = { grid: volume.grid, values: valuesOf(volume, frame, cubic) };
    const outside = valueOutside(image.values);
    if (cubic) fitSpline(image, context);
    forEachSlab(onto.grid, mapping, context, (points, start, end) => {
      const part = result.subarray(start, end) as Float32Array;
      sampleValues(cubic ? 'Spline' : 'Linear', image, points, outside, part, context);
    });
  }
  const resampled = newVolume(onto.grid, data, headerOn(onto, volume.header));
  return keepsType ? { ...resampled, scale: volume.scale } : resampled;
}

/**
 * Each voxel takes the label with the most weight among its eight neighbours, and then the most
 * frequent one within `smoothMm` (Jung et al. 2021, section 2.4).
 */
export function resampleAtlas(
  atlas: Atlas,
  mapping: Mapping,
  onto: Space,
  smoothMm: number,
  context: Context,
): Atlas {
  const sources = atlas.storedLevels ?? [atlas.ids];
  const carried = sources.map((ids) => newLabelArray(voxelCount(onto.grid), capacityOf(ids)));
  const grid = nudged(atlas.grid);
  forEachSlab(onto.grid, mapping, context, (points, start, end) => {
    sources.forEach((ids, n) => {
      sampleVoxels('Labels', grid, ids, points, carried[n].subarray(start, end), context);
    });
  });
  const steps = sphereSteps(onto.grid, smoothMm);
  const levels =
    steps.length > 3 ? carried.map((ids) => modeFilter(onto.grid, ids, steps, context)) : carried;
  return {
    grid: onto.grid,
    header: headerOn(onto, atlas.header),
    table: atlas.table,
    ids: levels[levels.length - 1],
    ...(atlas.storedLevels && { storedLevels: levels }),
  };
}
