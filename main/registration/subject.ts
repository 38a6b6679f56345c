import { voxelCount, voxelSizeMm, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { Problem } from '../../core/problem.ts';
import { frameOf, type Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { intensitiesOf, normalise, type Intensities } from './intensities.ts';
import { shrink, valuesOn } from './pyramid.ts';
import { fillHollows, maskImage, noiseFloor, regionOf, type Region } from './region.ts';

const FEWEST_SLICES = 4;
const OVERVIEW_SIDE = 64;
/** No macaque's brain is larger, even with a loose mask, and no whole head is smaller. */
export const LARGEST_BRAIN_MM3 = 170_000;

/** One side of a registration. */
export interface Subject {
  channels: { volume: Volume; intensities: Intensities }[];
  /** Its foreground, or its mask. */
  region: Region;
  isMasked: boolean;
  isStripped: boolean;
  /** The side of a cube with its region's volume, which every automatic length follows. */
  sizeMm: number;
  /** The side of a cube with a voxel's volume. */
  voxelMm: number;
}

/** Refuses an image that is 2D, empty or constant. */
export function surveyImage(volume: Volume, role: string): Intensities {
  if (Math.min(...volume.grid.dims) >= FEWEST_SLICES) return intensitiesOf(volume, role);
  throw new Problem(
    `The ${role} is 2D, or nearly so: it has ${volume.grid.dims.join(' x ')} voxels.`,
    `Give a volume of at least ${FEWEST_SLICES} slices.`,
  );
}

export function surveySubject(
  side: 'moving' | 'fixed',
  volumes: readonly Volume[],
  givenMask: Volume | undefined,
  context: Context,
): Subject {
  const channels = volumes.map((volume, n) => {
    const role = n === 0 ? `${side} image` : `${side} image of channel ${n + 1}`;
    return { volume, intensities: surveyImage(volume, role) };
  });
  const [{ volume, intensities }] = channels;
  const voxelMm = Math.cbrt(voxelVolumeMm3(volume.grid));
  const across = Math.cbrt(voxelCount(volume.grid));
  // Shrinking also tames the noise, so only the smallest grids are spared.
  const spacingMm = voxelMm * Math.max(across < 32 ? 1 : 2, Math.ceil(across / OVERVIEW_SIDE));
  const overview = shrink({ grid: volume.grid, values: frameOf(volume, 0) }, spacingMm, context);
  normalise(overview.values, intensities);
  const { grid, values } = overview;
  const threshold = intensities.threshold + noiseFloor(values);
  for (let n = 0; n < values.length; n++) values[n] = values[n] > threshold ? 1 : 0;
  fillHollows(overview);
  const foreground = regionOf(overview);
  const isStripped =
    !intensities.isCt && intensities.blank > 0.15 && foreground.volumeMm3 < LARGEST_BRAIN_MM3;

  const mask = givenMask ? maskImage(givenMask, Math.max(voxelMm, spacingMm / 2), context) : null;
  const inside = mask && valuesOn(grid, [], mask, 0, context);
  const region = inside
    ? regionOf({ grid, values: inside.map((share, n) => share * values[n]) })
    : foreground;
  if (region.volumeMm3 < 64 * Math.max(...voxelSizeMm(volume.grid)) * voxelMm ** 2) {
    throw mask
      ? new Problem(
          `The ${side} mask is empty, or does not overlap its image.`,
          'Give a mask that lies on that image in the world.',
        )
      : new Problem(`The ${side} image is almost empty.`, 'Check that it is the right file.');
  }
  return {
    channels,
    region,
    isMasked: mask !== null,
    isStripped,
    voxelMm,
    sizeMm: Math.cbrt(region.volumeMm3),
  };
}
