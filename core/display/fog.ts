import type { Grid } from '../geometry/grid.ts';
import type { Range } from './contrast.ts';
import { uprightCopy, type Image } from './upright.ts';

/** A place in the range from 0 to 1, its colour, and the share of light that a millimetre of it stops. */
type Stop = [at: number, colour: string, opacity: number];

interface FogPreset {
  /** In Hounsfield units. An image that is not in those uses its display range. */
  hounsfield?: Range;
  stops: Stop[];
  /** The brightest value along each ray is shown, unlit. */
  brightest?: boolean;
}

const FOG_PRESETS = {
  'MR surface': {
    stops: [
      [0, '#000000', 0],
      [0.3, '#8a6f66', 0],
      [0.42, '#d9b8a6', 0.85],
      [1, '#fff6ec', 1],
    ],
  },
  'MR translucent': {
    stops: [
      [0, '#000000', 0],
      [0.15, '#46506a', 0],
      [0.6, '#a9b4cf', 0.025],
      [1, '#ffffff', 0.2],
    ],
  },
  'CT bone': {
    hounsfield: [-1000, 2000],
    stops: [
      [0, '#000000', 0],
      [0.4, '#a8664a', 0],
      [0.47, '#eadcc0', 0.9],
      [1, '#ffffff', 1],
    ],
  },
  'CT skin and bone': {
    hounsfield: [-1000, 2000],
    stops: [
      [0, '#000000', 0],
      [0.15, '#d08a6a', 0],
      [0.22, '#e8a888', 0.25],
      [0.3, '#a04838', 0.01],
      [0.4, '#a8664a', 0.01],
      [0.47, '#eadcc0', 0.9],
      [1, '#ffffff', 1],
    ],
  },
  'Brightest voxel': {
    stops: [
      [0, '#000000', 0],
      [1, '#ffffff', 1],
    ],
    brightest: true,
  },
} satisfies Record<string, FogPreset>;
export type FogPresetName = keyof typeof FOG_PRESETS;
export const FOG_PRESET_NAMES = Object.keys(FOG_PRESETS) as FogPresetName[];

/** An image made ready for volume rendering: upright, and from 0 to 255 over the preset's range. */
export interface Fog extends FogPreset {
  grid: Grid;
  bytes: Uint8Array;
}

const MOST_VOXELS = 256;

/** Only a CT in Hounsfield units has air far below 0 and bone far above. */
export function isHounsfield([low, high]: Range): boolean {
  return low < -700 && low > -4100 && high > 200;
}

export function fogOf(image: Image, name: FogPresetName, shown: Range, extent: Range): Fog {
  const preset: FogPreset = FOG_PRESETS[name];
  const [low, high] = (isHounsfield(extent) && preset.hounsfield) || shown;
  const { grid, values } = uprightCopy(image, MOST_VOXELS);
  const bytes = new Uint8ClampedArray(values.length);
  for (let at = 0; at < values.length; at++) bytes[at] = (255 * (values[at] - low)) / (high - low);
  return { ...preset, grid, bytes: new Uint8Array(bytes.buffer) };
}
