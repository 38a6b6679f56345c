import { VOXEL_ARRAYS, voxelsFromBytes, voxelTypeOf } from '../../volume.ts';
import type { Volume, VoxelArray, VoxelType } from '../../volume.ts';
import { scalarBytes } from '../nifti/layout.ts';

export type StoredType = VoxelType | 'int64' | 'uint64';

/** Changes the byte order in place. */
export function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (width === 2)
    for (let at = 0; at < bytes.length; at += 2) view.setUint16(at, view.getUint16(at), true);
  else if (width === 4)
    for (let at = 0; at < bytes.length; at += 4) view.setInt32(at, view.getInt32(at), true);
  else if (width === 8)
    for (let at = 0; at < bytes.length; at += 8) view.setBigInt64(at, view.getBigInt64(at), true);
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

/** The same values with the axes in another order: `order` lists old axes, the new fastest first. */
export function permuted(data: VoxelArray, sizes: number[], order: number[]): VoxelArray {
  const long = order.filter((axis) => sizes[axis] > 1);
  if (long.every((axis, n) => n === 0 || axis > long[n - 1])) return data;
  const strides = sizes.map((_, axis) => sizes.slice(0, axis).reduce((a, b) => a * b, 1));
  const result = new VOXEL_ARRAYS[voxelTypeOf(data)](data.length);
  let to = 0;
  const copy = (depth: number, start: number): void => {
    const [size, stride] = [sizes[long[depth]], strides[long[depth]]];
    if (depth > 0) for (let n = 0; n < size; n++) copy(depth - 1, start + n * stride);
    else for (let n = 0; n < size; n++) result[to++] = data[start + n * stride];
  };
  copy(long.length - 1, 0);
  return result;
}

/** For a format that has no slope. Single precision is taken only where it loses nothing that matters. */
export function scaledValues({ data, scale: { slope, intercept } }: Volume): VoxelArray {
  if (slope === 1 && intercept === 0) return data;
  const isNarrow = data.BYTES_PER_ELEMENT < 4 || data instanceof Float32Array;
  const fits = isNarrow && Math.abs(intercept) + Math.abs(slope) * 2 ** 16 < 2 ** 24;
  const values = new (fits ? Float32Array : Float64Array)(data.length);
  for (let at = 0; at < data.length; at++) values[at] = data[at] * slope + intercept;
  return values;
}

/** The type that holds values which are written as text. */
export function speltType(type: StoredType): VoxelType {
  return type === 'int64' || type === 'uint64' ? 'float64' : type;
}
