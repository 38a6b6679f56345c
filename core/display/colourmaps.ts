import { colourChannels } from '../labels/table.ts';

/** Evenly spaced stops, from the low end of the range to the high end. */
export const COLOUR_MAPS = {
  Grey: ['#000000', '#ffffff'],
  Inverted: ['#ffffff', '#000000'],
  Hot: ['#000000', '#ff0000', '#ffff00', '#ffffff'],
  Bone: ['#000000', '#4b4b68', '#94b1b5', '#ffffff'],
  Viridis: ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'],
  'Blue to red': ['#2457c5', '#f2f2f2', '#c5281c'],
  Red: ['#000000', '#ff3020'],
  Green: ['#000000', '#20ff50'],
  Blue: ['#000000', '#3080ff'],
};
export type ColourMapName = keyof typeof COLOUR_MAPS;
export const COLOUR_MAP_NAMES = Object.keys(COLOUR_MAPS) as ColourMapName[];

/** An opaque pixel whose bytes in memory are red, green, blue and alpha. */
export function pixelOf([red, green, blue]: readonly number[]): number {
  return red | (green << 8) | (blue << 16) | (0xff << 24);
}

export function pixelFor(colour: string): number {
  return pixelOf(colourChannels(colour));
}

export function colourRamp(name: ColourMapName): Int32Array {
  const stops = COLOUR_MAPS[name].map(colourChannels);
  return new Int32Array(256).map((_, n) => {
    const place = (n / 255) * (stops.length - 1);
    const low = Math.min(stops.length - 2, Math.floor(place));
    const mix = (from: number, c: number): number =>
      Math.round(from + (stops[low + 1][c] - from) * (place - low));
    return pixelOf(stops[low].map(mix));
  });
}

/** Lays `over` on `under` with a weight from 0 to 256. */
export function blend(under: number, over: number, weight: number): number {
  const rest = 256 - weight;
  const redBlue = Math.imul(under & 0xff00ff, rest) + Math.imul(over & 0xff00ff, weight);
  const green = (under & 0xff00) * rest + (over & 0xff00) * weight;
  return ((redBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00) | (0xff << 24);
}
