import { frameOf, newVolume, type Volume } from './volume.ts';

/** 1 where the first frame holds a number other than 0. */
export function maskOf(volume: Volume): Uint8Array {
  const data = frameOf(volume, 0);
  const { slope, intercept } = volume.scale;
  const inside = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) {
    const value = data[at] * slope + intercept;
    if (value > 0 || value < 0) inside[at] = 1;
  }
  return inside;
}

/** A mask as a volume with another's geometry. */
export function maskVolume(
  { grid, header }: Pick<Volume, 'grid' | 'header'>,
  inside: Uint8Array,
): Volume {
  return newVolume(grid, inside, { ...header, extraDims: [], intentCode: 0 });
}
