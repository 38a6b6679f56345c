import { bytesOf, type VoxelArray } from '../volume.ts';

/** A value keeps this many binary digits, so it moves by at most one part in 4,096. */
const DIGITS = 12;
const SPLITTER = 2 ** (53 - DIGITS) + 1;

export const ROUNDING = 'by at most 0.025%';

/**
 * Rounds in place, by Veltkamp's splitting, and tells whether any value moved. The error is relative,
 * so one wild voxel costs the others nothing, and zeros and missing values stay what they are.
 */
export function roundForDisplay(data: VoxelArray): boolean {
  if (!(data instanceof Float32Array || data instanceof Float64Array)) return false;
  let moved = false;
  for (let n = 0; n < data.length; n++) {
    const scaled = SPLITTER * data[n];
    const rounded = scaled - (scaled - data[n]);
    if (rounded === data[n] || !Number.isFinite(Math.fround(rounded))) continue;
    data[n] = rounded;
    moved = true;
  }
  return moved;
}

/** Every voxel's first byte, then every second, and so on. Like bytes side by side deflate better. */
export function bytePlanes(data: VoxelArray): Uint8Array[] {
  const [bytes, width] = [bytesOf(data), data.BYTES_PER_ELEMENT];
  return Array.from({ length: width }, (_, byte) => {
    const plane = new Uint8Array(data.length);
    for (let n = 0; n < plane.length; n++) plane[n] = bytes[width * n + byte];
    return plane;
  });
}

export function joinPlanes(planes: readonly Uint8Array[]): Uint8Array {
  const width = planes.length;
  const bytes = new Uint8Array(width * planes[0].length);
  planes.forEach((plane, byte) => {
    for (let n = 0; n < plane.length; n++) bytes[width * n + byte] = plane[n];
  });
  return bytes;
}
