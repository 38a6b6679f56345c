import { voxelsFromBytes, type VoxelArray, type VoxelType } from '../../volume.ts';
import { scalarBytes } from '../nifti/layout.ts';

export type StoredType = VoxelType | 'int64' | 'uint64';

/** Changes the byte order in place. */
export function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  for (let low = 0, high = width - 1; low < high; low++, high--) {
    for (let at = 0; at < bytes.length; at += width) {
      const held = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = held;
    }
  }
  return bytes;
}

/** The bytes are taken over, and may be changed in place. */
export function decodeVoxels(
  { type, littleEndian }: { type: StoredType; littleEndian: boolean },
  bytes: Uint8Array,
): VoxelArray {
  if (!littleEndian) swapBytes(bytes, scalarBytes(type));
  if (type !== 'int64' && type !== 'uint64') return voxelsFromBytes(type, bytes);
  const halves = voxelsFromBytes('uint32', bytes);
  return new Float64Array(halves.length / 2).map((_, n) => {
    const high = type === 'int64' ? halves[2 * n + 1] | 0 : halves[2 * n + 1];
    return high * 2 ** 32 + halves[2 * n];
  });
}
