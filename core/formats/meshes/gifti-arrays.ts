import { Problem } from '../../problem.ts';
import { VOXEL_ARRAYS, voxelsFromBytes, type VoxelType } from '../../volume.ts';
import { childrenOf, type XmlNode } from '../xml.ts';
import { cutOff } from './parsed.ts';

/** Base64 and zlib, which the platform does faster than a script. */
export interface Codec {
  unpack(base64: string, zipped: boolean, mostBytes: number): Uint8Array;
  pack(bytes: Uint8Array, zipped: boolean): string;
}

function valuesOf(array: XmlNode, count: number, codec: Codec): ArrayLike<number> {
  const { Encoding = '', DataType = '', Endian = '' } = array.attributes;
  const text = childrenOf(array, 'Data')[0]?.text ?? '';
  if (/ascii/i.test(Encoding))
    return (text.match(/\S+/g) ?? []).map((word) => Number(word.replace(/inf$/i, 'Infinity')));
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

/** An array of values for vertices has one column, or one for each map. */
export function columnsOf(array: XmlNode, codec: Codec): Float64Array[] {
  const { Dimensionality, Dim0, Dim1, ArrayIndexingOrder = '' } = array.attributes;
  const [rows, columns] = [Number(Dim0), Number(Dimensionality) > 1 ? Number(Dim1) : 1];
  if (![rows, columns].every((size) => Number.isSafeInteger(size) && size > 0)) throw cutOff();
  const values = valuesOf(array, rows * columns, codec);
  if (values.length !== rows * columns) {
    throw new Problem(
      `An array has ${values.length} values, where its header says ${rows * columns}.`,
      'Copy or save it again.',
    );
  }
  if (rows === 1 || columns === 1) return [Float64Array.from(values)];
  const [down, across] = /col/i.test(ArrayIndexingOrder) ? [1, rows] : [columns, 1];
  return Array.from({ length: columns }, (_, column) =>
    new Float64Array(rows).map((_, row) => values[row * down + column * across]),
  );
}
