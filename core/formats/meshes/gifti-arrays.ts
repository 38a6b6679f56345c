import { Problem } from '../../problem.ts';
import { VOXEL_ARRAYS, voxelsFromBytes, type VoxelType } from '../../volume.ts';
import { childrenOf, type XmlNode } from '../xml.ts';
import { cutOff } from './parsed.ts';

/** Base64 and zlib, which the platform does faster than a script. */
export interface Codec {
  unpack(base64: string, zipped: boolean, mostBytes: number): Uint8Array;
  pack(bytes: Uint8Array): string;
}

function valuesOf(array: XmlNode, count: number, codec: Codec): ArrayLike<number> {
  const { Encoding = '', DataType = '', Endian = '' } = array.attributes;
  const text = childrenOf(array, 'Data')[0]?.text ?? '';
  if (/ascii/i.test(Encoding)) return (text.match(/\S+/g) ?? []).map(Number);
  const type = DataType.replace('NIFTI_TYPE_', '').toLowerCase();
  if (!/b(ase)?64/i.test(Encoding) || !Object.hasOwn(VOXEL_ARRAYS, type)) {
    throw new Problem(
      `It stores an array as ${Encoding} of ${DataType}, which Earbar does not read.`,
      'Save it again with the data inside, as "wb_command -gifti-convert" does.',
    );
  }
  const width = VOXEL_ARRAYS[type as VoxelType].BYTES_PER_ELEMENT;
  const bytes = codec.unpack(text, /gz/i.test(Encoding), count * width);
  if (bytes.length !== count * width) throw cutOff();
  const ordered = /big/i.test(Endian) ? bytes.map((_, n) => bytes[n ^ (width - 1)]) : bytes;
  return voxelsFromBytes(type as VoxelType, ordered);
}

/** The rows of an array with three columns, one after another. */
export function triplesOf(array: XmlNode, codec: Codec): Float64Array {
  const { Dim0, Dim1, ArrayIndexingOrder = '' } = array.attributes;
  const rows = Number(Dim0);
  if (!Number.isSafeInteger(rows) || rows < 0 || Number(Dim1) !== 3) {
    throw new Problem(
      `It has an array of ${Dim0} x ${Dim1}, where a surface has three columns.`,
      'Save it again.',
    );
  }
  const values = valuesOf(array, 3 * rows, codec);
  if (values.length !== 3 * rows) throw cutOff();
  if (!/col/i.test(ArrayIndexingOrder)) return Float64Array.from(values);
  return new Float64Array(3 * rows).map((_, n) => values[(n % 3) * rows + Math.floor(n / 3)]);
}
